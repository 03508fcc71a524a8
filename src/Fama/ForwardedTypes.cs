using System.Runtime.CompilerServices;

// Programs compiled against release 1.0 look for this type here.
[assembly: TypeForwardedTo(typeof(Fama.InputException))]
