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

    /// <summary>Does the work of a public method, and spells the options in what it refuses as C# has them.</summary>
    internal static T InCSharp<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException refusal) when (refusal.Words.In(new(Language.CSharp, OfScenario: true)) is var own && own != refusal.Message)
        {
            throw new InputException(own, refusal);
        }
    }
}
