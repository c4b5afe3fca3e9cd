using System.CommandLine;
using MatchingGrpc.Actors.Wire;
using MatchingGrpc.Cli.Flags;
using MatchingGrpc.Cli.Help;
using MatchingGrpc.Cli.Output;
using MatchingGrpc.Client;
using MatchingGrpc.V1;
using Spectre.Console;

namespace MatchingGrpc.Cli.Graphs;

/// <summary><c>matching graphs</c>: lists a server's graphs.</summary>
internal sealed class GraphsCommand : ToolCommand
{
    private readonly Option<bool> _json = Flag.Json();
    private readonly ServerFlags _server;

    public GraphsCommand()
        : base("graphs", "List the graphs of a server.", "--server http://127.0.0.1:5050")
    {
        _server = new(this);
        Add(_json);
        SetAction(RunAsync);
    }

    private static void PrintJson(List<Graph> graphs) => JsonLines.Print(json =>
    {
        json.WriteStartArray("graphs");
        foreach (Graph graph in graphs)
        {
            json.WriteStartObject();
            GraphReport.Write(json, graph);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    });

    private static void PrintTable(List<Graph> graphs)
    {
        Table table = new Table().NoBorder().AddColumn("Graph");
        string[] headings = ["Revision", "Vertices", "Edges", "Pairs", "Upper bound"];
        bool totals = graphs.Any(graph => graph.Figures is { HasTotal: true });
        foreach (string heading in totals ? headings.Append("Total") : headings)
        {
            table.AddColumn(new TableColumn(" " + heading).RightAligned());
        }

        bool damage = graphs.Any(graph => graph.Damage.Length > 0);
        if (damage)
        {
            table.AddColumn(" State");
        }

        foreach (Graph graph in graphs)
        {
            Figures? f = graph.Figures;
            long?[] numbers = [f?.Revision, f?.Vertices, f?.Edges, f?.Matching, f?.UpperBound];
            table.AddRow(numbers
                .Select(number => number is null ? "?" : $"{number:N0}")
                .Prepend(Terminal.Safe(graph.Name))
                .Concat(totals ? [f is null ? "?" : $"{f.ToCore().Total:#,0.###############}"] : [])
                .Concat(damage ? [graph.Damage is "" ? "" : $" damaged: {Terminal.Safe(graph.Damage)}"] : [])
                .Select(cell => new Text(cell)));
        }

        // A program that reads the table wants a line per graph, however long its name.
        IAnsiConsole console = AnsiConsole.Create(new());
        console.Profile.Width = Console.IsOutputRedirected ? 2000 : console.Profile.Width;
        console.Write(table);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using MatchingClient client = _server.Connect(parsed);
        List<Graph> graphs = await client.ListGraphsAsync(cancellation).ToListAsync(cancellation);
        if (parsed.GetValue(_json))
        {
            PrintJson(graphs);
        }
        else if (graphs.Count == 0)
        {
            Terminal.Result("No graphs.");
        }
        else
        {
            PrintTable(graphs);
        }
    }
}
