using LockPlugin.Storage;

namespace LockPlugin.Tests.Storage;

public class LaserClaimTests : StoreBench
{
    [Test]
    public void Open_LaserInUse_SaysWhoHasItUntilItIsClosed()
    {
        using (Open())
        {
            Assert.That(
                () => Open(),
                Throws.TypeOf<DeviceException>().With.Message.Contain($"process {Environment.ProcessId} of")
                    .And.Message.Contain(Environment.MachineName));
            Open("repump").Dispose();
        }

        using LaserStore again = Open();
        Assert.That(again, Is.Not.Null);
    }

    [Test]
    public void Open_FolderCannotBeMade_WarnsAndStoresNothing()
    {
        Folder.Write("repump", "a file in the way");

        Assert.That(Open("repump"), Is.Null);
        Assert.That(Warnings.Single(), Does.Contain("[storage]"));
    }

    [Test]
    public void FolderName_AwkwardNames_StayInsideAndApart()
    {
        string[] names =
            ["..", "../up", @"C:\x", "a/b", "a:b", "a_b", "nul", "COM1", "con.txt", "dot.", "space ", "冷却", "再泵"];

        string[] folders = [.. names.Select(FolderName.Of)];

        Assert.That(folders, Is.Unique.IgnoreCase.And.All.Match(@"^[A-Za-z0-9_-]+(\+[0-9a-f]{8})?$"));
        Assert.That(folders, Has.None.AnyOf("nul", "COM1"));
    }

    [TestCase("cooling-780", "cooling-780")]
    [TestCase("re pump", "re_pump+bde2c102")]
    public void FolderName_OfAnEarlierRelease_IsTheSame(string laser, string folder) =>
        Assert.That(FolderName.Of(laser), Is.EqualTo(folder));
}
