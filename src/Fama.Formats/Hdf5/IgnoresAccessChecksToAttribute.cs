[assembly: System.Runtime.CompilerServices.IgnoresAccessChecksTo("PureHDF")]

#pragma warning disable IDE0130 // The runtime knows the attribute by its full name.
namespace System.Runtime.CompilerServices;

/// <summary>Lets an assembly use the internals of another.</summary>
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class IgnoresAccessChecksToAttribute(string assemblyName) : Attribute
{
    public string AssemblyName => assemblyName;
}
