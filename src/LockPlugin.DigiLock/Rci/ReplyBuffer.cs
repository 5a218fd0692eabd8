using System.Text;

namespace LockPlugin.DigiLock.Rci;

/// <summary>Gathers one reply from reads that may be split anywhere, up to the prompt at the start of a line.</summary>
internal sealed class ReplyBuffer
{
    /// <summary>Twenty times the largest graph.</summary>
    public const int MostCharacters = 1_000_000;

    private const string Prompt = "> ";

    // A telnet option is this byte, a verb from WILL to DONT, and one more byte.
    private const byte TelnetEscape = 255;
    private const byte TelnetWill = 251;

    private readonly StringBuilder _text = new();
    private int _telnetBytesLeft;

    /// <summary>Adds bytes, and returns the text before the prompt once that has come.</summary>
    /// <exception cref="FormatException">The reply is longer than any real one.</exception>
    public string? Add(byte[] bytes, int count)
    {
        for (int index = 0; index < count; index++)
        {
            Add(bytes[index]);
        }

        if (_text.Length > MostCharacters)
        {
            throw new FormatException($"the reply is longer than {MostCharacters} characters");
        }

        int end = _text.Length - Prompt.Length;
        bool complete = end >= 0 && _text.ToString(end, Prompt.Length) == Prompt
            && (end == 0 || _text[end - 1] is '\r' or '\n');
        return complete ? _text.ToString(0, end) : null;
    }

    private void Add(byte code)
    {
        if (_telnetBytesLeft > 0)
        {
            _telnetBytesLeft = _telnetBytesLeft == 2 && code >= TelnetWill ? 1 : 0;
        }
        else if (code == TelnetEscape)
        {
            _telnetBytesLeft = 2;
        }
        else
        {
            // Latin-1, which agrees with the Western Windows code page on the micro sign.
            _text.Append((char)code);
        }
    }
}
