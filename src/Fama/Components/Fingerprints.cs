using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace Fama.Components;

/// <summary>Tells one version of a user's .NET code from another, by its assembly's build and by what its fields hold.</summary>
internal static class Fingerprints
{
    private const BindingFlags OwnFields =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    public static string Of(object root)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var waiting = new Stack<object?>([root]);
        while (waiting.TryPop(out object? value))
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{Describe(value)}\n"));
            if (value is null or IConvertible || !seen.Add(value)) continue;
            if (value is Array numbers && numbers.GetType().GetElementType()!.IsPrimitive)
                hash.AppendData(BytesOf(numbers));
            else
                Parts(value).ToList().ForEach(waiting.Push);
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash().AsSpan(0, 16));
    }

    private static ReadOnlySpan<byte> BytesOf(Array numbers) =>
        MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetArrayDataReference(numbers), Buffer.ByteLength(numbers));

    private static string Describe(object? value) => value switch
    {
        null => "null",
        IConvertible plain => plain.ToString(CultureInfo.InvariantCulture),
        Delegate code => $"{code.Method.Name} {Build(code.Method.Module)} {Build(code.Method.ReturnType.Module)}",
        _ => $"{value.GetType()} {Build(value.GetType().Module)}",
    };

    // An update of .NET changes no method.
    private static string Build(Module module) => IsDotNet(module) ? "" : module.ModuleVersionId.ToString();

    private static bool IsDotNet(Module module) => module.ScopeName.StartsWith("System.", StringComparison.Ordinal);

    // The insides of .NET's classes hold addresses and hash codes, which differ from one process to the next.
    private static IEnumerable<object?> Parts(object value) => value switch
    {
        Delegate code => [code.Target],
        IEnumerable items when value is Array || IsCollection(value.GetType()) => items.Cast<object?>(),
        _ => Fields(value.GetType()).Select(field => field.GetValue(value)),
    };

    private static bool IsCollection(Type type) =>
        !type.IsValueType && $"{type.Namespace}".StartsWith("System.Collections", StringComparison.Ordinal);

    private static IEnumerable<FieldInfo> Fields(Type? type)
    {
        if (type is null || (!type.IsValueType && IsDotNet(type.Module))) return [];
        var own = type.GetFields(OwnFields).Where(field => !IsAddress(field.FieldType));
        return own.OrderBy(field => field.MetadataToken).Concat(Fields(type.BaseType));
    }

    private static bool IsAddress(Type type) => type.IsPointer || type == typeof(nint) || type == typeof(nuint);
}
