using System.Text;
using LockPlugin.RigFiles;
using LockPlugin.Testing;
using LockPlugin.Tests.Composition;

namespace LockPlugin.Tests.RigFiles;

public class RigSourceTests
{
    private static readonly string Accented = StubDriver.Rig.Replace("bench", "Kühlung");

    [Test]
    public void Open_UnicodeAsEditorsSaveIt_ReadsTheSame(
        [Values("utf-8", "utf-16LE", "utf-16BE")] string encoding,
        [Values("", "\uFEFF")] string mark,
        [Values("\n", "\r\n", "\r")] string newline) =>
        Assert.That(
            HostIn(Encoding.GetEncoding(encoding).GetBytes(mark + Accented.Replace("\n", newline))),
            Is.EqualTo("Kühlung"));

    [Test]
    public void Open_CodePageInACommentOnly_IsRead() =>
        Assert.That(HostIn(Encoding.Latin1.GetBytes("# 40 °C, 5 µW\n" + StubDriver.Rig)), Is.EqualTo("bench"));

    [TestCase("bench", 12)]
    [TestCase("cooling", 3)]
    public void Open_CodePageInANameOrValue_IsRefusedAndNotGuessed(string word, int line) => Assert.That(
        () => HostIn(Encoding.Latin1.GetBytes(StubDriver.Rig.Replace(word, "\"Kühlung\"").Replace("\"\"", "\""))),
        Throws.TypeOf<SettingsException>().With.Message.Contain($"line {line}:").And.Message.Contain("as UTF-8"));

    [Test]
    public void Open_PastTheSizeLimit_IsRefused() => Assert.That(
        () => HostIn(new byte[RigSource.MaxBytes + 1]),
        Throws.TypeOf<SettingsException>().With.Message.Contain("larger than 256 kB"));

    [Test]
    public void Open_NoSuchFile_NamesTheCause()
    {
        using var folder = new TempFolder();
        folder.Write("rig.toml.txt", StubDriver.Rig);

        Assert.That(Refusal(folder.PathOf("rig.toml")), Does.Contain("remove its .txt ending"));
        Assert.That(Refusal(folder.Root), Does.Contain("It is a folder"));
        Assert.That(Refusal(folder.PathOf("other.toml")), Does.Contain("other.toml"));
        Assert.That(Refusal(""), Does.StartWith("Cannot read the rig file"));

        static string Refusal(string path) => Assert.Throws<SettingsException>(() => Rig.Open(path)).Message;
    }

    private static string HostIn(byte[] bytes)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("rig.toml"), bytes);
        using Rig rig = Rig.Open(folder.PathOf("rig.toml"), StubDriver.Options());
        return ((StubDevice)rig.DevicesOf("cooling").Scanner).Resource;
    }
}
