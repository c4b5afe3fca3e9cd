using MatchingGrpc.Core.Planning;

namespace MatchingGrpc.Core.Tests;

/// <summary>Planning the next batch on another thread shows in no delta.</summary>
public sealed class LookaheadTests
{
    private const int Batches = 60;

    public static TheoryData<Objective, bool> Graphs => new()
    {
        { Objective.Pairs, false }, { Objective.Pairs, true }, { Objective.Value, false }, { Objective.Cost, true },
    };

    [Theory]
    [MemberData(nameof(Graphs))]
    public void Deltas_are_the_same_whether_the_next_batch_is_planned_early_late_wrongly_or_not_at_all(
        Objective objective, bool bipartite)
    {
        Assert.SkipWhen(Environment.ProcessorCount == 1, "One core plans nothing ahead.");
        var options = new MatchingOptions { Objective = objective, Bipartite = bipartite };
        DynamicMatching alone = new(options), streamed = new(options), stepped = new(options);
        UpdateBatch[] batches = Stream(options);
        (Action<UpdateBatch>? lastJob, int plannedAhead, int refused) = (null, 0, 0);
        for (int i = 0; i + 1 < batches.Length; i++)
        {
            (UpdateBatch batch, UpdateBatch next) = (batches[i], batches[i + 1]);
            string expected = Outcome(alone, delta => alone.Apply(batch, delta));
            refused += expected.StartsWith("updates[", StringComparison.Ordinal) ? 1 : 0;
            Assert.Equal(expected, Outcome(streamed, delta => streamed.Apply(batch, delta, next)));
            Assert.Equal(expected, Outcome(stepped, delta =>
            {
                Plan plan = stepped.Engine.Plan(batch);
                plannedAhead += plan.FoundEnds.Length == 2 * batch.Count ? 1 : 0;
                Action<UpdateBatch>? job = null;
                UpdateBatch expectedNext = i % 7 == 3 ? batches[0] : next;
                stepped.Engine.Apply(plan, overlap: given =>
                {
                    job = given;
                    if (i % 2 == 0)
                    {
                        given(expectedNext);
                    }
                });
                if (i % 2 == 1)
                {
                    job?.Invoke(expectedNext);
                }

                lastJob?.Invoke(batches[1]);
                lastJob = job;
                stepped.Classes.Apply(stepped.Engine.Route());
                stepped.Engine.Finish(delta);
            }));
        }

        Assert.InRange(plannedAhead, Batches / 3, Batches);
        Assert.InRange(refused, 3, Batches);
    }

    [Fact]
    public void A_batch_that_is_changed_after_it_was_looked_up_is_planned_anew()
    {
        var graph = new DynamicMatching();
        UpdateBatch first = new(), next = new UpdateBatch().Delete("0", "1");
        for (int id = 0; id < 600; id += 2)
        {
            first.Insert($"{id}", $"{id + 1}");
        }

        graph.Engine.Apply(graph.Engine.Plan(first), overlap: job => job(next));
        graph.Classes.Apply(graph.Engine.WeightClasses!.Route());
        graph.Engine.Finish(new Delta());
        next.Clear();

        Assert.Equal([new Pair("2", "3")], graph.Apply(next.Delete("2", "3")).Removed);
    }

    private static string Outcome(DynamicMatching graph, Action<Delta> apply)
    {
        var delta = new Delta();
        string? refusal = Record.Exception(() => apply(delta)) is { } thrown
            ? Assert.IsType<InvalidBatchException>(thrown).Message
            : null;
        return string.Join(' ', [refusal, graph.Figures, .. delta.Removed, .. delta.Added, .. delta.IgnoredUpdates]);
    }

    /// <summary>The graph is so sparse that vertices go in one batch and come back in the next.</summary>
    private static UpdateBatch[] Stream(MatchingOptions options)
    {
        var random = new Random(1);
        List<(string U, string V)> edges = [];
        return [.. Enumerable.Range(0, Batches).Select(NextBatch)];

        UpdateBatch NextBatch(int number)
        {
            var batch = new UpdateBatch();
            for (int update = 300 + random.Next(number % 4 == 0 ? 2000 : 100); update > 0; update--)
            {
                if (edges.Count > 500 || (edges.Count > 0 && random.Next(3) == 0))
                {
                    int place = random.Next(edges.Count);
                    batch.Delete(edges[place].U, edges[place].V);
                    edges.RemoveAt(place);
                }
                else
                {
                    edges.Add((Id(), Id()));
                    (string u, string v) = edges[^1];
                    _ = options.HasValues ? batch.SetValue(u, v, random.Next(9)) : batch.Insert(u, v);
                }
            }

            return (number % 19) switch { 5 => batch.Delete("", "1"), 12 => batch.RemoveVertex(Id()), _ => batch };
        }

        string Id() => random.Next(700) is int id && id % 5 == 0 ? $"the long id {id}" : $"{id}";
    }
}
