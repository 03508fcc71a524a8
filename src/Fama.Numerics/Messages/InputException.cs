namespace Fama;

/// <summary>Input that Fama refuses. The message is one line that names the cause and the fix.</summary>
public sealed class InputException : ArgumentException
{
    /// <summary>Creates the refusal.</summary>
    /// <param name="message">The cause and the fix.</param>
    /// <param name="innerException">The fault behind it, if any.</param>
    public InputException(string message, Exception? innerException = null)
        : this(Fama.Message.Of(message), innerException)
    {
    }

    internal InputException(Message words, Exception? innerException = null)
        : base(words.ToString(), innerException) => Words = words;

    /// <summary>The message with its keys as data, for an interface that spells them in its own way.</summary>
    internal Message Words { get; }
}
