using MatchingGrpc.Actors.Wire;
using MatchingGrpc.Cli.Output;
using MatchingGrpc.Client;

namespace MatchingGrpc.Cli.Load;

/// <summary>Creates graphs, loads them for a set time, and deletes them again.</summary>
internal sealed class LoadTest(MatchingClient client, LoadPlan plan)
{
    /// <summary>How long the last batches, and then the deletion of a graph, may take.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(30);

    private readonly List<string> _created = [];
    private readonly List<GraphWriter> _writers = [];
    private Schedule? _schedule;

    public LoadResults Results { get; } = new(plan);

    public (string Text, double? Share) Progress() => _schedule is null
        ? ("building the graphs", null)
        : (Terminal.Count(Results.Updates, "update"), _schedule.Share);

    public async Task RunAsync(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            List<LoadStream> streams = await OpenAsync(stop.Token);
            await ForAllAsync(streams, stream => stream.BuildAsync(stop.Token), stop);
            Terminal.Note($"Loading for {plan.Seconds} s, after {plan.WarmUpSeconds} s of warm-up.");
            stop.CancelAfter(TimeSpan.FromSeconds(plan.WarmUpSeconds + plan.Seconds) + Grace);
            Schedule schedule = _schedule = new(plan, stop.Token);
            await ForAllAsync(streams, stream => stream.RunAsync(schedule, stop.Token), stop);
            await Task.WhenAll(_writers.Select(writer => writer.DisposeAsync().AsTask())).WaitAsync(stop.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new CommandException($"batches were still unanswered {Grace.TotalSeconds} s after the end");
        }
        finally
        {
            await stop.CancelAsync();
            await DeleteGraphsAsync();
        }
    }

    /// <summary>Runs all streams at once. The first failure stops the others, and is the one that is thrown.</summary>
    private static Task ForAllAsync(
        List<LoadStream> streams, Func<LoadStream, Task> run, CancellationTokenSource stop) =>
        Task.WhenAll(streams.Select(stream => Task.Run(async () =>
        {
            try
            {
                await run(stream);
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                await stop.CancelAsync();
                throw;
            }
        })));

    private async Task<List<LoadStream>> OpenAsync(CancellationToken stop)
    {
        var streams = new List<LoadStream>();
        for (int i = 0; i < plan.Graphs; i++)
        {
            string graph = $"{plan.Prefix}-{i}";
            if (await client.FindAsync(graph, stop) is not null)
            {
                throw new CommandException($"graph {graph} exists, and a load test uses only graphs of its own");
            }

            await client.CreateGraphAsync(graph, plan.Options.ToMessage(), stop);
            _created.Add(graph);
            for (int k = 0; k < plan.StreamsPerGraph; k++)
            {
                _writers.Add(await client.OpenWriterAsync(graph, stop));
                streams.Add(new(plan, streams.Count, _writers[^1], Results));
            }
        }

        return streams;
    }

    private async Task DeleteGraphsAsync()
    {
        foreach (string graph in _created)
        {
            using var patience = new CancellationTokenSource(Grace);
            try
            {
                await client.DeleteGraphAsync(graph, patience.Token);
            }
            catch (MatchingException gone) when (gone.StatusCode == Grpc.Core.StatusCode.NotFound)
            {
                // Somebody else has deleted it.
            }
            catch (Exception failure) when (failure is MatchingException or OperationCanceledException)
            {
                Terminal.Warning($"the graphs from {graph} to {_created[^1]} are left on the server");
                return;
            }
        }
    }
}
