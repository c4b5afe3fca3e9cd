using MatchingGrpc.V1;

namespace MatchingGrpc.Benchmarks.Faults;

/// <summary>Checks that one order of the batches explains all that a graph's clients were told.</summary>
internal static class HistoryChecker
{
    /// <summary>Each violation starts with its kind: lost, repeated, forked, invalid, stale or watcher.</summary>
    public static IEnumerable<string> Check(History history)
    {
        Dictionary<long, Answer> answers = history.Answers.DistinctBy(answer => answer.Delta.Revision)
            .ToDictionary(answer => answer.Delta.Revision);
        var model = new PlainGraph(history.Graph.Options);
        List<string> pairs = [model.Pairs];
        List<string> invalid = [];
        while (answers.TryGetValue(pairs.Count, out Answer? next))
        {
            invalid.AddRange(
                model.Apply(next.Batch, next.Delta).Select(fault => $"invalid: revision {pairs.Count} {fault}"));
            pairs.Add(model.Pairs);
        }

        string? PairsAt(long revision) => pairs.ElementAtOrDefault((int)revision);
        return
        [
            .. CheckWriters(history, answers),
            .. CheckDeltas(history),
            .. invalid,
            .. history.Ends.SelectMany(end => CheckEnd(end, answers.Keys.DefaultIfEmpty().Max(), model)),
            .. history.Readings.SelectMany(reading => CheckReading(reading, model, PairsAt)),
            .. history.Watches.SelectMany(watch => CheckWatch(watch, history, model, PairsAt)),
        ];
    }

    private static IEnumerable<string> CheckWriters(History history, Dictionary<long, Answer> byRevision)
    {
        foreach (IGrouping<string, Answer> writer in history.Answers.GroupBy(answer => answer.Writer))
        {
            long before = 0;
            foreach (var batch in writer.GroupBy(answer => answer.Sequence, answer => answer.Delta.Revision))
            {
                string which = $"batch {batch.Key} of {writer.Key}";
                if (batch.Distinct().Count() > 1)
                {
                    yield return $"repeated: {which} made the revisions {string.Join(" and ", batch.Distinct())}";
                }

                if (batch.First() <= before)
                {
                    yield return $"lost: {which} made revision {batch.First()}, after its writer had seen {before}";
                }

                before = batch.First();
                if (byRevision[before] is var first && (first.Writer, first.Sequence) != (writer.Key, batch.Key))
                {
                    yield return $"forked: {which} and another both made revision {before}";
                }
            }
        }

        // Every batch was answered in the end, so any other revision is of one that was applied again.
        foreach (long revision in byRevision.Keys.Where(key => key > 1 && !byRevision.ContainsKey(key - 1)))
        {
            yield return $"repeated: no writer was told of revision {revision - 1}";
        }
    }

    private static IEnumerable<string> CheckDeltas(History history) =>
        from delta in history.Answers.Select(answer => answer.Delta)
            .Concat(history.Watches.SelectMany(watch => watch).Select(seen => seen.Delta).OfType<Delta>())
        group delta by delta.Revision into same
        where same.Any(delta => !delta.Equals(same.First()))
        select $"forked: revision {same.Key} has two deltas";

    private static IEnumerable<string> CheckEnd(GetCertificateResponse end, long acknowledged, PlainGraph model)
    {
        Figures figures = end.Graph.Figures;
        if (figures.Revision != acknowledged || figures.Updates != model.Updates)
        {
            yield return $"{(figures.Revision < acknowledged ? "lost" : "repeated")}: the graph ends at revision "
                + $"{figures.Revision} with {figures.Updates} updates, not {acknowledged} with {model.Updates}";
        }
        else if (!model.HasEdgesOf(end) || model.Spell(end.Pairs) != model.Pairs)
        {
            yield return "lost: the graph ends with other edges, values or pairs than its batches and deltas make";
        }
    }

    private static IEnumerable<string> CheckReading(Reading reading, PlainGraph model, Func<long, string?> pairsAt)
    {
        long revision = reading.Response.Graph.Figures.Revision;
        if (revision < reading.SeenBefore)
        {
            yield return $"stale: a read gave revision {revision} after {reading.SeenBefore} had been seen";
        }

        if (model.Spell(reading.Response.Pairs) != pairsAt(revision))
        {
            yield return $"forked: a read gave other pairs than the deltas up to its revision {revision}";
        }
    }

    /// <summary>Follows the pairs as the watcher would.</summary>
    private static IEnumerable<string> CheckWatch(
        IReadOnlyList<WatchMatchingResponse> watch, History history, PlainGraph model, Func<long, string?> pairsAt)
    {
        long revision = 0;
        HashSet<(string, string)> held = [];
        foreach (WatchMatchingResponse seen in watch)
        {
            long next = seen.Delta?.Revision ?? seen.Snapshot.Graph.Figures.Revision;
            if (seen.Delta is null ? next < revision : next != revision + 1)
            {
                yield return $"watcher: one went from revision {revision} to {next}";
            }

            revision = next;
            held.ExceptWith(seen.Delta?.Changes.Removed.Select(model.Ends) ?? [.. held]);
            held.UnionWith((seen.Delta?.Changes.Added ?? seen.Snapshot.Pairs).Select(model.Ends));
            if (seen.Delta is null && PlainGraph.Spell(held) != pairsAt(revision))
            {
                yield return $"watcher: a snapshot has other pairs than the deltas up to its revision {revision}";
            }
        }

        if (history.Ends.Any(end =>
            end.Graph.Figures.Revision != revision || model.Spell(end.Pairs) != PlainGraph.Spell(held)))
        {
            yield return $"watcher: one ends at revision {revision}, without the server's revision and pairs";
        }
    }
}
