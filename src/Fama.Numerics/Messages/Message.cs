using System.Globalization;
using System.Runtime.CompilerServices;

namespace Fama;

/// <summary>A part of a message that is written differently for the command, Python, MATLAB and C#.</summary>
internal interface IWorded
{
    string In(Wording wording);
}

/// <summary>
/// Words for the user, made from an interpolated string. The keys and options in its holes stay data until an interface shows it.
/// Every piece of a long one needs its own <c>$</c>, since adding a plain string makes the whole a plain string.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Message : IWorded
{
    private readonly List<IWorded> parts;

    public Message(int literalLength, int formattedCount) => parts = new(formattedCount + Math.Sign(literalLength));

    /// <summary>Text that every interface shows as it is.</summary>
    public static Message Of(string text) => $"{text}";

    /// <summary>Words that mean something only in a scenario, such as the line of its file.</summary>
    public static IWorded InScenario(string text) => new Worded(wording => wording.OfScenario ? text : "");

    public void AppendLiteral(string text) => parts.Add(new Worded(_ => text));

    public void AppendFormatted(object? value, string? format = null)
    {
        if (value is IWorded worded)
            parts.Add(worded);
        else
            AppendLiteral((value as IFormattable)?.ToString(format, CultureInfo.InvariantCulture) ?? $"{value}");
    }

    public string In(Wording wording) => string.Concat(parts.Select(part => part.In(wording)));

    public override string ToString() => In(Wording.Scenario);
}

/// <summary>Any other part that depends on the wording.</summary>
internal sealed class Worded(Func<Wording, string> write) : IWorded
{
    public string In(Wording wording) => write(wording);

    public override string ToString() => write(Wording.Scenario);
}
