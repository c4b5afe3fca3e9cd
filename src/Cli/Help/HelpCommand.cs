using System.CommandLine;

namespace MatchingGrpc.Cli.Help;

/// <summary><c>matching help</c>: the same as <c>--help</c>.</summary>
internal sealed class HelpCommand : ToolCommand
{
    public HelpCommand(RootCommand root)
        : base("help", "Show the commands, or the flags and examples of one.", "replay")
    {
        var command = new Argument<string?>("COMMAND") { Description = "A command", Arity = ArgumentArity.ZeroOrOne };
        Add(command);
        SetAction(parsed => parsed.GetValue(command) switch
        {
            null => root.Parse("--help").Invoke(),
            string name when root.Subcommands.Any(each => each.Name == name) => root.Parse([name, "--help"]).Invoke(),
            string name => throw CommandException.BadUsage(
                $"there is no command '{name}', but {string.Join(", ", root.Subcommands.Select(each => each.Name))}"),
        });
    }
}
