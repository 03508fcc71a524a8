namespace Fama.Components;

/// <summary>Declares a parameter of a user's own method or channel. It is a key of the scenarios that have that component.</summary>
internal static class PluginParameter
{
    /// <param name="name">The component's name, a dot and the parameter's, such as <c>thinned.step</c>. Its column has all of it.</param>
    /// <param name="isNumber">Whether it takes numbers rather than text.</param>
    /// <param name="usual">Its default. The user may edit that, so stored work names it like a given value.</param>
    public static Parameter Declare(string name, bool isNumber, string? usual = null) => isNumber
        ? new NumberParameter(name, double.MinValue, double.MaxValue, "Your own.") { Column = name, DefaultBeside = _ => usual }
        : new TextParameter(name, "Your own.") { Column = name, DefaultBeside = _ => usual };
}
