using Fama.Components;
using Fama.Simulation.Text;

namespace Fama.Simulation.Scenarios;

/// <summary>Turns what was typed for a key into its values. A refusal starts with the key; the caller adds the file and line.</summary>
internal abstract class ValueReader
{
    public static ValueReader For(Parameter parameter) => parameter switch
    {
        NumberParameter { AllowsGrid: true } side => new GridReader(side),
        NumberParameter number => new NumberReader(number),
        ChoiceParameter choice => new ChoiceReader(choice),
        TextParameter { JoinsWords: true } => new WordsReader(),
        _ => new TextReader(),
    };

    public abstract IEnumerable<Setting> Read(Key key, IReadOnlyList<Item> items, IEnumerable<Plugin> own);

    protected static IEnumerable<string> SplitAtCommas(IEnumerable<Item> items) =>
        items.SelectMany(item => item.Typed.Split(',', StringSplitOptions.TrimEntries));

    /// <summary>Names from a list, in any letter case and with any separators.</summary>
    private sealed class ChoiceReader(ChoiceParameter choice) : ValueReader
    {
        public override IEnumerable<Setting> Read(Key key, IReadOnlyList<Item> items, IEnumerable<Plugin> own)
        {
            Component[] owned = [.. own.Where(entry => entry.Key == key).Select(entry => entry.Component)];
            Component[] components = [.. (choice as ComponentParameter)?.Components ?? [], .. owned];
            string[] known = [.. choice.Choices, .. owned.Select(component => component.Name)];
            foreach (string typed in SplitAtCommas(items))
            {
                string? alias = choice.Aliases.FirstOrDefault(alias => Spelling.Fold(alias.Typed) == Spelling.Fold(typed)).Name;
                string name = alias ?? Spelling.Choose(typed, known, choice.Noun);
                yield return new Setting(name) { Component = Array.Find(components, component => component.Name == name) };
            }
        }
    }

    /// <summary>Text that is kept as it is.</summary>
    private sealed class TextReader : ValueReader
    {
        public override IEnumerable<Setting> Read(Key key, IReadOnlyList<Item> items, IEnumerable<Plugin> own) =>
            items.Select(item => item.Typed.Length > 0 && !item.Typed.Any(char.IsControl)
                ? new Setting(item.Typed)
                : throw new InputException(
                    $"{key} is empty or holds a control character. Write a Windows path in single quotes, or with forward slashes."));
    }

    /// <summary>Words such as a file's axes, as one text or as a list. Only a list of whole texts is a sweep.</summary>
    private sealed class WordsReader : ValueReader
    {
        public override IEnumerable<Setting> Read(Key key, IReadOnlyList<Item> items, IEnumerable<Plugin> own) =>
            items.Any(item => item.Text.Contains(',')) ? items.Select(item => Join([item])) : [Join(items)];

        private static Setting Join(IEnumerable<Item> words) => new(string.Join(',', SplitAtCommas(words)).ToLowerInvariant());
    }
}
