using System.Globalization;
using System.Text;
using CsCheck;
using LockPlugin.Traces;

namespace LockPlugin.Core.Tests.Traces;

public class TraceFilePropertyTests
{
    private static readonly string[] Scraps =
        ["\n", "\r", ",", ";", "\t", " ", "\"", "#", "-", ".", "e", "9", "1e999", "NaN", "\0", "{", "}", "é", "\uFEFF",
            "Source,"];

    [Test]
    public void Read_AnyTableInAnyDialect_GivesItsValuesBack() => Repeat(150, Gen.Select(
        Gen.Double[-1e4, 1e4].Array[40].Array[2, 5],
        Gen.OneOfConst(
            (",", "."), (";", "."), ("\t", "."), ("  ", "."), ("|", "."), (";", ","), ("\t", ","), (" ", ",")),
        Gen.OneOfConst("F5", "E6", "e17"),
        Gen.OneOfConst("", "Run 7\n\n", "# gain 1.5\n")),
        table =>
        {
            (double[][] columns, (string separator, string mark), string format, string title) = table;
            string Cell(double value) => value.ToString(format, CultureInfo.InvariantCulture);
            IEnumerable<string> rows =
                columns[0].Select((_, i) => string.Join(separator, columns.Select(c => Cell(c[i]).Replace(".", mark))));

            TraceTable read = Fixture.Read(title + string.Join('\n', rows));

            Assert.That(
                read.Columns.SelectMany(column => column.Values),
                Is.EqualTo(columns.SelectMany(column => column).Select(
                    value => double.Parse(Cell(value), CultureInfo.InvariantCulture)))
                    .Within(1e-12).Percent);
        });

    [Test]
    public void Read_DamagedFile_GivesFiniteColumnsOrAClearError() => Repeat(300, Gen.Select(
        Gen.OneOfConst([.. Fixture.Layouts.Values.Select(layout => layout.Text)]),
        Gen.Int[0, 3000],
        Gen.Select(Gen.Int[0, 600], Gen.Int[0, 20], Gen.OneOfConst(Scraps)).Array[1, 8]),
        damage =>
        {
            var text = new StringBuilder(damage.Item1[..Math.Min(damage.Item2, damage.Item1.Length)]);
            foreach ((int at, int cut, string scrap) in damage.Item3.Where(
                edit => edit.Item1 + edit.Item2 <= text.Length))
            {
                text.Remove(at, cut).Insert(at, scrap);
            }

            try
            {
                TraceTable table = Fixture.Read(text.ToString());
                Assert.That(table.Columns, Is.Not.Empty);
                Assert.That(table.Column().Values.All(double.IsFinite));
            }
            catch (InvalidDataException error)
            {
                Assert.That(error.Message, Does.EndWith("."));
            }
        });

    /// <summary>CsCheck seeds only the first of its iterations, so the cases are drawn here.</summary>
    private static void Repeat<T>(int count, Gen<T> cases, Action<T> check)
    {
        var random = new PCG(1, 2024);
        for (int i = 0; i < count; i++)
        {
            check(cases.Generate(random, null, out _));
        }
    }
}
