using System.Net.Sockets;
using System.Text;

namespace LockPlugin.Simulation.Emulators;

/// <summary>One client's connection to the emulator: banner, echo, prompt, and what the network does to them.</summary>
internal sealed class RciSession(Socket socket, DigiLockEmulator emulator, Action whenIdle)
{
    private const string Banner = "\r\n\r\nWelcome to DigiLock110 remote interface!\r\n";
    private const string Prompt = "> ";
    private const int LongestCommand = 4096;
    private const int IdleMicroseconds = 20_000;
    private const int LateMicroseconds = 5_000_000;

    private bool _echo = !emulator.Quirks.Contains(Quirk.NoEcho);

    /// <summary>Returns when the client leaves, or is to be hung up on.</summary>
    public void Serve()
    {
        Send(Banner + Prompt);
        var line = new StringBuilder();
        byte[] bytes = new byte[LongestCommand];
        for (int count = Receive(bytes); count > 0; count = Receive(bytes))
        {
            foreach (char letter in bytes.Take(count).Select(code => (char)code))
            {
                if (letter != '\n')
                {
                    line.Append(letter);
                }
                else if (Answer(line.ToString().Trim()))
                {
                    line.Clear();
                }
                else
                {
                    return;
                }
            }

            if (line.Length > LongestCommand)
            {
                return;
            }
        }
    }

    private int Receive(byte[] bytes)
    {
        while (!socket.Poll(IdleMicroseconds, SelectMode.SelectRead))
        {
            whenIdle();
        }

        return socket.Receive(bytes);
    }

    // False ends the connection.
    private bool Answer(string command)
    {
        Mishap mishap = emulator.MishapFor(command);
        string key = Control.Key(command);
        if (mishap == Mishap.CutBefore || key == "EXIT")
        {
            return false;
        }

        if (_echo)
        {
            Send(command + "\r\n");
        }

        bool setsEcho = key is "ECHO=TRUE" or "ECHO=FALSE";
        _echo = setsEcho ? key == "ECHO=TRUE" : _echo;
        string answer = setsEcho ? "" : emulator.Execute(command);
        string reply = (answer.Length == 0 ? "" : answer + "\r\n") + Prompt;
        if (mishap == Mishap.Late)
        {
            socket.Poll(LateMicroseconds, SelectMode.SelectRead);
        }

        Send(mishap == Mishap.CutDuring ? reply.Substring(0, reply.Length / 2) : reply);
        return mishap is Mishap.None or Mishap.Late;
    }

    private void Send(string text)
    {
        byte[] bytes = [.. text.Select(letter => (byte)letter)];
        int[] ends = emulator.Quirks.Contains(Quirk.SplitReplies)
            ? [bytes.Length / 3, bytes.Length - 1, bytes.Length]
            : [bytes.Length];
        int start = 0;
        foreach (int end in ends.Where(end => end > start))
        {
            if (start > 0)
            {
                emulator.Pause();
            }

            start += socket.Send(bytes, start, end - start, SocketFlags.None);
        }
    }
}
