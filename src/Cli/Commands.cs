using System.CommandLine;
using System.CommandLine.Help;
using MatchingGrpc.Cli.Changes;
using MatchingGrpc.Cli.Graphs;
using MatchingGrpc.Cli.Help;
using MatchingGrpc.Cli.Inspect;
using MatchingGrpc.Cli.Load;
using MatchingGrpc.Cli.Replay;
using MatchingGrpc.Cli.Reports;
using MatchingGrpc.Cli.Serve;

namespace MatchingGrpc.Cli;

/// <summary>All commands of the tool.</summary>
internal static class Commands
{
    public static RootCommand Create()
    {
        var root = new RootCommand("Keeps the best pairs of a changing graph, with a proof of how good they are.");
        ToolCommand[] commands =
        [
            new ReplayCommand(),
            new InspectCommand(),
            new ServeCommand(),
            new ServePrivateCommand(),
            new GetCommand(),
            new WatchCommand(),
            new GraphsCommand(),
            new VerifyCommand(),
            new ExplainCommand(),
            new ReportCommand(),
            new RemoveCommand(),
            new SetCommand(),
            .. PairCommand.All(),
            new ChangeCommand(),
            new OffersCommand(),
            new CopyCommand(),
            new DeleteCommand(),
            new LoadCommand(),
            new HelpCommand(root),
        ];
        Array.ForEach(commands, root.Add);
        root.Options.OfType<HelpOption>().Single().Action = new GroupedHelp();
        return root;
    }
}
