namespace Fama;

/// <summary>Input that Fama refuses. The message is one line that names the cause and the fix.</summary>
public sealed class InputException : ArgumentException
{
    /// <summary>Creates the refusal.</summary>
    /// <param name="message">The cause and the fix.</param>
    /// <param name="innerException">The fault behind it, if any.</param>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
