namespace MatchingGrpc.Core.Tests;

public sealed class OfferTests
{
    private static readonly MatchingOptions Rides =
        new() { Bipartite = true, Objective = Objective.Cost, Clock = Clock.Batches };

    private static readonly Dictionary<string, UpdateBatch> Bad = new()
    {
        ["time runs backwards: the batch is at 9, the graph at 10"] = new() { Time = 9 },
        ["a batch's time must be from 0"] = new() { Time = double.NaN },
        ["a ttl must be from 0 to 10^12 seconds, not -1"] = new UpdateBatch().Forbid("bo", "d1", -1),
        ["a least wait must be from 0"] = new UpdateBatch().Offer(minWait: -1),
        ["the number of offers must be at least 0"] = new UpdateBatch().Offer(max: -1),
        ["offer 2 was never made"] = new UpdateBatch().Accept(1).Accept(2),
        ["held by offer 1; decline it"] = new UpdateBatch().Unpin("ann", "d1"),
        ["only an import restores"] = new UpdateBatch().Restore(new Progress(99_000, 5)),
        ["a later reach needs a graph of places"] =
            new UpdateBatch().SetVertex("bo", Side.Left, new() { Later = [new(1) { Reach = 2 }] }),
    };

    public static TheoryData<string> Causes => [.. Bad.Keys];

    [Theory]
    [MemberData(nameof(Causes))]
    public void Bad_input_refuses_its_batch_with_the_cause(string cause)
    {
        var graph = new DynamicMatching(Rides);
        graph.Apply(new UpdateBatch { Time = 10 }.SetValue("ann", "d1", 3).Offer(ttl: 5));
        GraphFigures before = graph.Figures;

        Assert.Contains(cause, Assert.Throws<InvalidBatchException>(() => graph.Apply(Bad[cause])).Message);
        Assert.Equal(before, graph.Figures);
    }

    [Fact]
    public void Without_a_clock_there_are_offers_but_no_times()
    {
        var graph = new DynamicMatching();
        Assert.All(
            [new() { Time = 1 }, new UpdateBatch().Offer(ttl: 1), new UpdateBatch().Forbid("a", "b", 1)],
            (UpdateBatch batch) => Assert.Contains(
                "needs a graph that was created with a clock",
                Assert.Throws<InvalidBatchException>(() => graph.Apply(batch)).Message));

        Assert.Single(graph.Apply(new UpdateBatch().Insert("a", "b").Offer()).Offers);
        Assert.Single(graph.Apply(new UpdateBatch().Accept(1)).Removed);
        Assert.Equal(0, graph.Figures.Vertices);
    }

    [Fact]
    public void A_rider_whose_driver_moves_away_is_not_booked_twice()
    {
        var graph = new DynamicMatching(Rides);
        graph.Apply(new UpdateBatch().SetValue("ann", "d1", 1).SetValue("ann", "d2", 2).Offer());

        Assert.Empty(graph.Apply(new UpdateBatch().SetValuedEdges("d1", [], Side.Right).Offer()).Offers);
        Delta delta = graph.Apply(new UpdateBatch().Accept(1).Accept(1).SetValue("bo", "d2", 1));

        Assert.Equal([new(new(1, "ann", "d1"), OfferEnd.Accepted)], delta.EndedOffers);
        Assert.Equal([1], delta.LateAnswers);
        Assert.Equal([new("bo", "d2")], graph.GetPairs());
    }

    [Fact]
    public void A_plain_pin_goes_with_its_edge_and_is_listed()
    {
        var graph = new DynamicMatching(new() { Bipartite = true });
        graph.Apply(new UpdateBatch().Insert("ann", "d1").Pin("ann", "d1"));

        Assert.Equal([new("ann", "d1")], graph.Apply(new UpdateBatch().SetEdges("d1", [], Side.Right)).LostPins);
        Assert.Empty(graph.Apply(new UpdateBatch().Insert("ann", "d2")).LostPins);
    }

    [Fact]
    public void An_acceptance_counts_against_the_minimum_and_the_pool()
    {
        var graph = new DynamicMatching(Rides with { RightCapacity = 3, RightMinimum = 2 });
        graph.Apply(new UpdateBatch().SetPool("fleet", 1).SetVertex("van", Side.Right, new() { Pool = "fleet" })
            .SetValue("ann", "van", 1).SetValue("bo", "van", 2).Offer());

        Delta delta = graph.Apply(new UpdateBatch().Accept(1));

        Assert.Equal((0, 1), (delta.Matching, delta.Missing));
    }

    [Fact]
    public void A_tighter_rule_settles_the_graph_at_once()
    {
        var graph = new DynamicMatching(Rides with { RightCapacity = 2, SolveEvery = 60 });
        Assert.False(graph.Apply(new UpdateBatch().SetValue("ann", "van", 1).SetValue("bo", "van", 2)).Settled);
        Assert.Throws<InvalidOperationException>(graph.GetCertificate);
        Assert.Equal(2, graph.Apply(new UpdateBatch().Offer(max: 0)).Matching);

        Assert.True(graph.Apply(new UpdateBatch().SetCapacity("van", Side.Right, 1)).Settled);
        Assert.Equal([new("ann", "van")], graph.GetPairs());
    }

    [Fact]
    public void A_window_widens_whatever_moves_and_an_offer_outlives_a_move_out_of_it()
    {
        var graph = new DynamicMatching(Rides with { Space = new() { Dimensions = 1, Reach = 100 } });
        var ticket = new PlaceSettings { Reach = 1, Ttl = 12, Later = [new(10) { Reach = 5 }] };
        graph.Apply(new UpdateBatch().Place("ann", Side.Left, [0], ticket).Place("d1", Side.Right, [4]));
        Assert.Equal(0, graph.Apply(new UpdateBatch { Time = 9 }.Place("ann", Side.Left, [1])).Matching);
        Assert.Single(graph.Apply(new UpdateBatch { Time = 10 }.Offer(ttl: 5)).Offers);

        Delta moved = graph.Apply(
            new UpdateBatch { Time = 14 }.Place("d1", Side.Right, [50]).Place("d2", Side.Right, [1]).Offer());
        Delta over = graph.Apply(new UpdateBatch { Time = 15 });

        Assert.Equal((0, 0, 0), (moved.Removed.Count, moved.Offers.Count, moved.Expired.Count));
        Assert.Equal(OfferEnd.Expired, Assert.Single(over.EndedOffers).Cause);
        Assert.Equal([new("ann", Side.Left)], over.Expired);
        Assert.Equal((2, 0), (graph.Figures.Vertices, graph.Figures.Edges));
    }

    [Theory]
    [InlineData("ann")]
    [InlineData("bo")]
    public void A_preview_that_offers_a_new_edge_between_places_leaves_nothing(string next)
    {
        var graph = new DynamicMatching(Rides with { Space = new() { Dimensions = 1 } });
        graph.Apply(new UpdateBatch().Place("ann", Side.Left, [0]).Place("d1", Side.Right, [1]).Offer());
        GraphFigures before = graph.Figures;

        Delta preview = graph.Preview(new UpdateBatch().RemoveVertex("ann").Place(next, Side.Left, [3]).Offer());

        Assert.Equal(next, Assert.Single(preview.Offers).U);
        Assert.Equal(before, graph.Figures);
    }

    [Fact]
    public void A_conflict_keeps_its_ends_only_while_it_lasts()
    {
        var graph = new DynamicMatching(Rides);
        graph.Apply(new UpdateBatch().Forbid("ann", "d1", 5));
        Assert.Equal(2, graph.Figures.Vertices);

        graph.Apply(new UpdateBatch { Time = 5 });

        Assert.Equal(0, graph.Figures.Vertices);
    }

    [Fact]
    public void Small_offers_do_not_each_look_at_all_pairs()
    {
        var graph = new DynamicMatching(Rides);
        graph.Apply(
            Enumerable.Range(0, 5000).Aggregate(new UpdateBatch(), (all, n) => all.SetValue($"{n}", $"{n}", 1)));

        for (int n = 1; n <= 100; n++)
        {
            Assert.Single(graph.Apply(new UpdateBatch { Time = n }.SetValue($"+{n}", $"+{n}", 1).Offer(1)).Offers);
        }

        Assert.InRange(graph.Engine.OfferQueue.Work, 5000, 5200);
    }

    [Fact]
    public void A_batch_plans_only_the_deadlines_that_fall_due()
    {
        var graph = new DynamicMatching(new() { DeclaredVertices = true, Clock = Clock.Batches });
        graph.Apply(
            Enumerable.Range(1, 20_000).Aggregate(new UpdateBatch(), (all, n) => all.AddExpiringVertex($"{n}", 0, n)));

        Assert.InRange(graph.Engine.Plan(new UpdateBatch { Time = 2 }).Edits.Steps.Count, 2, 6);
        Assert.Equal(["1", "2"], graph.Apply(new UpdateBatch { Time = 2 }).Expired.Select(vertex => vertex.Id));
        Assert.Equal(3, graph.Figures.NextDue);
    }
}
