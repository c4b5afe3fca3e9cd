using System.CommandLine;
using System.ComponentModel;
using MatchingGrpc.Benchmarks;
using MatchingGrpc.Benchmarks.Allocating;
using MatchingGrpc.Benchmarks.Comparing;
using MatchingGrpc.Benchmarks.Faults;
using MatchingGrpc.Benchmarks.Micro;
using MatchingGrpc.Benchmarks.Places;
using MatchingGrpc.Benchmarks.Scaling;
using MatchingGrpc.Benchmarks.Valued;
using MatchingGrpc.Benchmarks.Workloads;
using MatchingGrpc.Formats;

Option<FileInfo> tool = new("--matching") { Description = "A published matching executable", Recursive = true };
RootCommand root = new("Benchmarks of MatchingGrpc. Run them while the machine is otherwise idle.")
{
    tool,
    new GenerateCommand(),
    new CompareCommand(),
    new CoresCommand(),
    new ChurnCommand(),
    new RestartCommand(),
    new FaultsCommand(),
    new HeapCommand(),
    new AdversaryCommand(),
    new TheoremsCommand(),
    new PendantCommand(),
    new RoundingCommand(),
    new BlocksCommand(),
    new StallsCommand(),
    new GrowthCommand(),
    new PinsCommand(),
    new TicketsCommand(),
    new DeadlinesCommand(),
    new MicroCommand(),
    new ValuedCommand(),
    new AllocationsCommand(),
    new PlacesCommand(),
};

try
{
    ParseResult parsed = root.Parse(args);
    ChildProcess.Matching = parsed.GetValue(tool)?.FullName ?? ChildProcess.Matching;
    return parsed.Invoke(new InvocationConfiguration
    {
        EnableDefaultExceptionHandler = false,

        // After Ctrl-C the fault campaign ends its nodes and its database.
        ProcessTerminationTimeout = TimeSpan.FromMinutes(1),
    });
}
catch (Exception fault) when (fault is BenchmarkException or GraphFileException or IOException or Win32Exception
    or OperationCanceledException or TimeoutException)
{
    Console.Error.WriteLine(fault.Message);
    return 1;
}
