namespace MatchingGrpc.Actors.Hosting;

/// <summary>Gives each of the <see cref="Dispatchers"/> its threads.</summary>
internal static class DispatcherSetup
{
    /// <summary>A graph gives its thread up after 10 ms, at the end of the batch that it is in.</summary>
    public static string Hocon =>
        $$"""
        {{Dispatchers.Graphs}} {
          type = Dispatcher
          executor = "{{typeof(SleepingThreads.Factory).AssemblyQualifiedName}}"
          throughput = 30
          throughput-deadline-time = 10ms
          threads = {{Math.Max(8, 2 * Environment.ProcessorCount)}}
          max-threads = {{Math.Max(64, 16 * Environment.ProcessorCount)}}
        }
        {{Dispatchers.Journal}} {
          type = Dispatcher
          executor = "{{typeof(SleepingThreads.Factory).AssemblyQualifiedName}}"
          threads = 2
          max-threads = 2
        }
        """;
}
