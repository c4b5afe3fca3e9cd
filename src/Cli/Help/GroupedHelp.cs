using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace MatchingGrpc.Cli.Help;

/// <summary>The parser's help, followed by a command's groups of flags and its examples.</summary>
internal sealed class GroupedHelp : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        if (parseResult.CommandResult.Command is not ToolCommand command)
        {
            return new HelpAction().Invoke(parseResult);
        }

        List<Option> grouped = [.. command.Groups.SelectMany(group => group.Flags)];
        grouped.ForEach(flag => flag.Hidden = true);
        new HelpAction().Invoke(parseResult);
        grouped.ForEach(flag => flag.Hidden = false);

        TextWriter output = parseResult.InvocationConfiguration.Output;
        foreach ((string title, Option[] flags) in command.Groups)
        {
            output.WriteLine($"{title}:");
            output.WriteLine(LayOut(flags));
            output.WriteLine();
        }

        output.WriteLine(command.Examples.Count() == 1 ? "Example:" : "Examples:");
        command.Examples.ToList().ForEach(example => output.WriteLine($"  {example}"));
        return ExitStatus.Done;
    }

    /// <summary>The parser lays out flags only as part of a command's help, where they come last.</summary>
    private static string LayOut(Option[] flags)
    {
        const string Heading = "Options:";
        var holder = new Command("group") { new HelpOption { Hidden = true } };
        Array.ForEach(flags, holder.Add);
        using var help = new StringWriter();
        holder.Parse("--help").Invoke(new() { Output = help });
        return help.ToString().Split(Heading, 2)[^1].Trim('\r', '\n');
    }
}
