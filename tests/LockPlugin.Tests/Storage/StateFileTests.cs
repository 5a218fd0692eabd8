using LockPlugin.Locking;
using LockPlugin.Storage;

namespace LockPlugin.Tests.Storage;

public class StateFileTests : StoreBench
{
    [Test]
    public void Load_AfterSave_GivesTheSameMemory()
    {
        LockMemory unbounded = Memory with { MaxSlopeRatio = double.PositiveInfinity };
        Assert.That(LoadThenSave(Memory), Is.Null);
        Assert.That(LoadThenSave(unbounded), Is.EqualTo(Memory));
        Assert.That(LoadThenSave(Memory), Is.EqualTo(unbounded));
        Assert.That(Warnings, Is.Empty);
    }

    [Test]
    public void Load_CutAtAnyPoint_SetsItAsideWithAWarning()
    {
        LoadThenSave(Memory);
        string whole = File.ReadAllText(PathOf("state.json"));
        for (int length = 0; length < whole.Length; length += 23)
        {
            AssertSetAside(whole[..length]);
        }

        Assert.That(Directory.GetFiles(PathOf(""), "*damaged*"), Has.Length.EqualTo(5));
    }

    [TestCase("3.25", "\"NaN\"")]
    [TestCase("3.25", "1e999")]
    [TestCase("3.25", "[]")]
    [TestCase("\"setpointVolts\"", "\"other\"")]
    [TestCase("\"87Rb D2 F=2 F'=3\"", "null")]
    [TestCase("\"memory\": {", "\"memory\": null, \"other\": {")]
    [TestCase("\"version\": 1", "\"version\": \"one\"")]
    [TestCase("\"version\": 1", "\"version\": 0")]
    public void Load_ValueWrongOrMissing_SetsItAsideWithAWarning(string right, string wrong)
    {
        LoadThenSave(Memory);
        AssertSetAside(File.ReadAllText(PathOf("state.json")).Replace(right, wrong));
    }

    [TestCase("[]")]
    [TestCase("null")]
    [TestCase("\0\0\0\0")]
    public void Load_NoObject_SetsItAsideWithAWarning(string text) => AssertSetAside(text);

    [Test]
    public void Save_OverANewerReleasesFile_LeavesItIntact()
    {
        const string Newer = """{"version": 2, "locks": []}""";
        File.WriteAllText(PathOf("state.json"), Newer);

        Assert.That(LoadThenSave(Memory), Is.Null);
        Assert.That(File.ReadAllText(PathOf("state.json")), Is.EqualTo(Newer));
        Assert.That(Warnings.Single(), Does.Contain("newer LockPlugin"));
    }

    [Test]
    public void Save_DraftCannotBeWritten_WarnsAndKeepsTheOldLock()
    {
        LoadThenSave(Memory);
        Directory.CreateDirectory(PathOf("state.json.new"));

        LoadThenSave(Memory with { ActuatorVolts = 1 });

        Assert.That(Warnings.Single(), Does.StartWith("Cannot store the lock"));
        Assert.That(LoadThenSave(Memory), Is.EqualTo(Memory));
    }

    private void AssertSetAside(string damaged)
    {
        Warnings.Clear();
        File.WriteAllText(PathOf("state.json"), damaged);

        Assert.That(LoadThenSave(Memory), Is.Null);
        string copy = Directory.GetFiles(PathOf(""), "*damaged*").Single(Warnings.Single().Contains);
        Assert.That(File.ReadAllText(copy), Is.EqualTo(damaged));
        Assert.That(LoadThenSave(Memory), Is.EqualTo(Memory));
    }

    private LockMemory? LoadThenSave(LockMemory memory)
    {
        using LaserStore store = Open();
        LockMemory? loaded = store.Load(Warnings.Add);
        store.Save(memory, Warnings.Add);
        return loaded;
    }
}
