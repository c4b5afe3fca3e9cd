using System.Text;
using System.Text.Unicode;
using MatchingGrpc.Core;

namespace MatchingGrpc.Formats.Tests;

public sealed class SeededTests
{
    private const int Seeds = 150;

    [Theory]
    [MemberData(nameof(MadeUpFile.Forms), MemberType = typeof(MadeUpFile))]
    public void What_was_written_is_read_however_it_is_saved_and_delivered(string form) => EachSeed(random =>
    {
        MadeUpFile file = MadeUpFile.Make(form, random);
        using Pipe pipe = Pipe.InPieces(file.Save(random), random);
        Assert.Equal(file.Updates, Reading.Of(UpdateReader.Open(pipe, file.Name, new()), random.Next(1, 40)).Updates);
    });

    [Theory]
    [MemberData(nameof(MadeUpFile.Forms), MemberType = typeof(MadeUpFile))]
    public void A_mutated_file_gives_valid_updates_or_one_clean_line(string form) => EachSeed(random =>
    {
        MadeUpFile file = MadeUpFile.Make(form, random);
        List<byte> bytes = [.. file.Save(random)];
        ReadOnlySpan<byte> likely = "\"\n\r\t ,;#%019-.ep\0\u001b"u8;
        for (int mutations = random.Next(1, 6); mutations > 0 && bytes.Count > 0; mutations--)
        {
            int at = random.Next(random.Next(2) == 0 ? bytes.Count : Math.Min(bytes.Count, 60));
            bytes.RemoveRange(at, Math.Min(bytes.Count - at, random.Next(10) == 0 ? int.MaxValue : random.Next(3)));
            bytes.Insert(at, random.Next(5) == 0 ? (byte)random.Next(256) : likely[random.Next(likely.Length)]);
        }

        try
        {
            using UpdateReader reader = UpdateReader.Open(new MemoryStream([.. bytes]), file.Name, new());
            UpdateBatch batch = new();
            while (reader.Read(batch, 1))
            {
                Assert.False(batch.Ids.U(0).IsEmpty || batch.Ids.V(0).IsEmpty);
                Assert.True(Utf8.IsValid(batch.Ids.U(0)) && Utf8.IsValid(batch.Ids.V(0)));
            }
        }
        catch (GraphFileException refusal)
        {
            Assert.StartsWith(file.Name, refusal.Message);
            Assert.DoesNotContain(refusal.Message, char.IsControl);
        }
    });

    [Theory]
    [InlineData("seq")]
    [InlineData("edges")]
    [InlineData("konect")]
    [InlineData("mtx")]
    [InlineData("dimacs")]
    public void A_row_that_lost_an_end_is_refused_at_its_line(string form) => EachSeed(random =>
    {
        MadeUpFile file = MadeUpFile.Make(form, random);
        string[] lines = file.Text.TrimEnd().Split('\n');
        int index = lines.Length - 1 - random.Next(file.Updates.Length);
        lines[index] = string.Join(' ', lines[index].Split([' ', '\t']).Take(form is "seq" or "dimacs" ? 2 : 1));
        byte[] bytes = Encoding.UTF8.GetBytes(string.Join('\n', lines));
        Assert.Equal(index + 1, Assert.Throws<GraphFileException>(() => Reading.Of(bytes, file.Name)).Line);
    });

    [Theory]
    [InlineData("mtx", "g.mtx")]
    [InlineData("metis", "g.graph")]
    public void A_lost_or_doubled_line_is_refused_or_changes_nothing(string form, string name) => EachSeed(random =>
    {
        MadeUpFile file = MadeUpFile.Make(form, random);
        List<string> lines = [.. file.Text.Split('\n')];
        int index = random.Next(2, lines.Count - 1);
        string line = lines[index];
        lines.RemoveAt(index);
        lines.InsertRange(index, Enumerable.Repeat(line, 2 * random.Next(2)));
        Exception? refusal =
            Record.Exception(() => Assert.Equal(file.Updates, Reading.Of(string.Join('\n', lines), name).Updates));
        Assert.True(refusal is null or GraphFileException, refusal?.Message);
    });

    [Theory]
    [InlineData("")]
    [InlineData("--bipartite --objective cost")]
    [InlineData("--format matrix")]
    [InlineData("--format lists --objective cost")]
    public void Any_small_table_or_JSON_gives_edges_with_two_ends_or_a_refusal(string flags) => EachSeed(random =>
    {
        string[] cells =
            ["", "", "0", "1", "2", "0.5", "x", "no", "NA", "a", "b", "a;b", "a:", "name", "source", "target",
                "choice 1", "choice 2", "edges", "nodes", "columns", "data", "op", "#", "\""];
        string Cell() => cells[random.Next(cells.Length)];
        string Several(string joint, Func<string> make) =>
            string.Join(joint, Enumerable.Range(0, random.Next(5)).Select(_ => make()));
        string Json(int depth) => (depth == 0 ? random.Next(3) : random.Next(depth == 3 ? 3 : 0, 7)) switch
        {
            0 => $"\"{Cell()}\"",
            1 => $"{random.Next(3)}",
            2 => "null",
            3 or 4 => $"[{Several(",", () => Json(depth - 1))}]",
            _ => $"{{{Several(",", () => $"\"{Cell()}\":{Json(depth - 1)}")}}}",
        };

        for (int i = 0; i < 10; i++)
        {
            string joint = random.GetItems([",", ";", "\t", " "], 1)[0];
            string text = i % 2 == 0 ? Several("\n", () => Several(joint, Cell)) : Json(3);
            Exception? refusal = Record.Exception(() => Assert.All(
                Reading.Of(text, flags: flags).Updates, update => Assert.DoesNotContain("", update[1..].Split('~'))));
            Assert.True(refusal is null or GraphFileException, $"{text}\n{refusal}");
        }
    });

    private static void EachSeed(Action<Random> check)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            Exception? failure = Record.Exception(() => check(new Random(seed)));
            Assert.True(failure is null, $"seed {seed}: {failure}");
        }
    }
}
