namespace MatchingGrpc.Actors.Hosting;

/// <summary>Gives each of the <see cref="Dispatchers"/> its threads.</summary>
internal static class DispatcherSetup
{
    /// <summary>
    /// There are more threads than cores, so that a few long rebuilds share the cores with other graphs.
    /// </summary>
    public static string Hocon =>
        $$"""
        {{Dispatchers.Graphs}} {
          type = Dispatcher
          executor = "{{typeof(SleepingThreads.Factory).AssemblyQualifiedName}}"
          throughput = 30
          threads = {{Math.Max(8, 2 * Environment.ProcessorCount)}}
        }
        {{Dispatchers.Classes}}.type = "{{typeof(Coordination.ClassDispatcher.Factory).AssemblyQualifiedName}}"
        {{Dispatchers.Journal}} {
          type = Dispatcher
          executor = "{{typeof(SleepingThreads.Factory).AssemblyQualifiedName}}"
          threads = 2
        }
        """;
}
