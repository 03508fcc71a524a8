using System.Text;

namespace Fama.Reports.Export;

/// <summary>Turns any text into LaTeX that prints it, and does nothing else.</summary>
internal static class TexText
{
    /// <summary>
    /// Defines the macro for a character that pdfLaTeX may lack. XeLaTeX and LuaLaTeX print the character, and pdfLaTeX its code.
    /// </summary>
    public const string Preamble = @"\ifdefined\Umathchar\def\famachar#1#2{#2}\else\def\famachar#1#2{[U+#1]}\fi";

    // Latin letters that LaTeX's default font encoding cannot build.
    private const string Unbuildable = "ÐðÞþĐđĄąĘęĮįŲųŊŋĦħĸĿŀŉŦŧſ";

    private const string LowerGreek =
        "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi "
        + "omicron pi rho varsigma sigma tau upsilon phi chi psi omega";

    private static readonly Dictionary<char, string> Commands = CreateCommands();

    public static string Escape(string text)
    {
        var tex = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            if (rune.IsBmp && Commands.TryGetValue((char)rune.Value, out string? command))
                tex.Append(command);
            else if (Rune.IsControl(rune) || Rune.IsWhiteSpace(rune))
                tex.Append(' ');
            else if (rune.IsAscii || (rune.Value is >= 0xc0 and <= 0x17f && !Unbuildable.Contains((char)rune.Value)))
                tex.Append(rune.ToString());
            else
                tex.Append(FormattableString.Invariant($@"\famachar{{{rune.Value:X4}}}{{{rune}}}"));
        }

        // TeX joins these pairs into dashes and quotation marks.
        return tex.Replace("--", "-{}-").Replace("--", "-{}-").Replace("''", "'{}'").Replace("''", "'{}'").ToString();
    }

    private static Dictionary<char, string> CreateCommands()
    {
        var commands = new Dictionary<char, string> { ['–'] = @"\textendash{}", ['—'] = @"\textemdash{}", ['…'] = @"\dots{}" };
        foreach (char special in "#%&")
            commands[special] = $@"\{special}";

        // The typewriter font has these in every encoding, and naming them by code leaves nothing for TeX to act on.
        foreach (char special in "\\{}$_^~\"`")
            commands[special] = FormattableString.Invariant($@"\texttt{{\char{(int)special}}}");

        (char Symbol, string Formula)[] formulas =
        [
            ('<', "<"), ('>', ">"), ('|', "|"), ('−', "-"), ('×', @"\times"), ('÷', @"\div"), ('±', @"\pm"), ('·', @"\cdot"),
            ('≤', @"\leq"), ('≥', @"\geq"), ('≈', @"\approx"), ('∞', @"\infty"), ('°', @"^\circ"), ('²', "^2"), ('³', "^3"),
            ('µ', @"\mu"), ('ο', "o"), ('Γ', @"\Gamma"), ('Δ', @"\Delta"), ('Θ', @"\Theta"), ('Λ', @"\Lambda"), ('Π', @"\Pi"),
            ('Σ', @"\Sigma"), ('Φ', @"\Phi"), ('Ψ', @"\Psi"), ('Ω', @"\Omega"),
        ];
        foreach (var (i, name) in LowerGreek.Split(' ').Index())
            commands[(char)('α' + i)] = $@"$\{name}$";
        foreach (var (symbol, formula) in formulas)
            commands[symbol] = $"${formula}$";
        return commands;
    }
}
