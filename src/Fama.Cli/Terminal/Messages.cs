using System.Text.Json;
using Fama.Formats;

namespace Fama.Cli.Terminal;

/// <summary>Lines for the user on standard error. They may be written from any thread, also while a progress bar shows.</summary>
internal static class Messages
{
    private static readonly Lock Gate = new();
    private static int statusWidth;

    /// <summary>How whoever gave the command spells keys and options.</summary>
    public static Wording Wording { get; set; } = Wording.Scenario;

    /// <summary>For a program that calls the command: the file that takes the messages instead, as one JSON object a line.</summary>
    public static string? Reply { get; set; }

    public static void Note(string text) => Write("note", text);

    public static void Warning(string text) => Write("warning", text);

    public static void Warning(Message words) => Write("warning", words.In(Wording));

    public static void Error(string text) => Write("error", text);

    /// <summary>Overwrites the terminal's last line, which the next message wipes. An empty text wipes it now.</summary>
    public static void Status(string text)
    {
        lock (Gate)
        {
            if (text.Length > 0 || statusWidth > 0)
                Console.Error.Write($"\r{text.PadRight(statusWidth)}\r");
            statusWidth = text.Length;
        }
    }

    private static void Write(string kind, string text)
    {
        lock (Gate)
        {
            // A name from a user's file could otherwise steer the terminal, or break the line.
            text = PlainText.Printable(text);
            Status("");
            if (Reply is not null)
                File.AppendAllLines(Reply, [JsonSerializer.Serialize(new { kind, text })]);
            else
                Console.Error.WriteLine(kind == "note" ? text : $"{kind}: {text}");
        }
    }
}
