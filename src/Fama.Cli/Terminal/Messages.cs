using Fama.Formats;

namespace Fama.Cli.Terminal;

/// <summary>Lines for the user on standard error. They may be written from any thread, also while a progress bar shows.</summary>
internal static class Messages
{
    private static readonly Lock Gate = new();
    private static int statusWidth;

    public static void Note(string text) => WriteLine(text);

    public static void Warning(string text) => WriteLine($"warning: {text}");

    public static void Error(string text) => WriteLine($"error: {text}");

    /// <summary>Spells out the characters with which a name from a user's file could steer the terminal or break the line.</summary>
    public static string Safe(string text) => PlainText.Printable(text);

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

    private static void WriteLine(string text)
    {
        lock (Gate)
        {
            Status("");
            Console.Error.WriteLine(Safe(text));
        }
    }
}
