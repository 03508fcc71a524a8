using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using PureHDF.VOL.Native;

namespace Fama.Formats.Hdf5;

/// <summary>
/// PureHDF's driver allocates whatever length a structure declares, up to 2 GB, before it reads. Its class is internal, so the
/// subclass that leaves this to the caller is made at run time.
/// </summary>
internal static class BoundedDriver
{
    private const BindingFlags Unwrapped = BindingFlags.DoNotWrapExceptions;

    private static readonly Lock Making = new();
    private static Type? subclass;

    /// <summary>Opens a file whose every <c>ReadBytes(count)</c> is answered by <paramref name="read"/>.</summary>
    public static NativeFile Open(Stream stream, Func<int, byte[]> read)
    {
        lock (Making)
            subclass ??= MakeSubclass();

        object driver = Activator.CreateInstance(subclass, stream, true)!;
        subclass.GetField("Reader")!.SetValue(driver, read);
        var open = typeof(NativeFile).GetMethods(BindingFlags.Static | BindingFlags.NonPublic)
            .Single(method => method.Name == "InternalOpen" && method.GetParameters()[0].ParameterType.IsInstanceOfType(driver));
        return (NativeFile)open.Invoke(null, Unwrapped, null, [driver, "", false, null], null)!;
    }

    private static Type MakeSubclass()
    {
        Type plain = typeof(NativeFile).Assembly.GetType("PureHDF.VFD.H5StreamDriver", throwOnError: true)!;
        var access = new CustomAttributeBuilder(typeof(IgnoresAccessChecksToAttribute).GetConstructors()[0], ["PureHDF"]);
        var type = AssemblyBuilder.DefineDynamicAssembly(new("Fama.BoundedDriver"), AssemblyBuilderAccess.Run, [access])
            .DefineDynamicModule("Fama.BoundedDriver").DefineType("Driver", TypeAttributes.Public, plain);
        var reader = type.DefineField("Reader", typeof(Func<int, byte[]>), FieldAttributes.Public);

        // Driver(Stream stream, bool leaveOpen) : base(stream, leaveOpen)
        Type[] arguments = [typeof(Stream), typeof(bool)];
        var code = type.DefineConstructor(MethodAttributes.Public, CallingConventions.Standard, arguments).GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Ldarg_2);
        code.Emit(OpCodes.Call, plain.GetConstructor(arguments)!);
        code.Emit(OpCodes.Ret);

        // override byte[] ReadBytes(int count) => Reader(count);
        const MethodAttributes Override = MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.HideBySig;
        code = type.DefineMethod("ReadBytes", Override, typeof(byte[]), [typeof(int)]).GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldfld, reader);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Callvirt, typeof(Func<int, byte[]>).GetMethod("Invoke")!);
        code.Emit(OpCodes.Ret);
        return type.CreateType();
    }
}
