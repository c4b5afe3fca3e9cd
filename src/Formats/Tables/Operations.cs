using System.Text;
using MatchingGrpc.Core;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Formats.Tables;

/// <summary>The words of an <c>op</c> column.</summary>
internal static class Operations
{
    public const string Known = "insert, add, + or 1; delete, remove, - or 0; and pin, pin_if_paired and unpin";

    private static readonly (string Word, Operation Operation)[] Spellings =
    [
        ("insert", Operation.Insert), ("delete", Operation.Delete), ("1", Operation.Insert), ("0", Operation.Delete),
        ("+", Operation.Insert), ("-", Operation.Delete), ("add", Operation.Insert), ("remove", Operation.Delete),
        ("+1", Operation.Insert), ("-1", Operation.Delete), ("ins", Operation.Insert), ("del", Operation.Delete),
        ("i", Operation.Insert), ("d", Operation.Delete), ("set_value", Operation.Insert),
        ("pin", Operation.Pin), ("pin_if_paired", Operation.PinIfPaired), ("unpin", Operation.Unpin),
    ];

    public static Operation? Parse(string cell) => Parse(Encoding.UTF8.GetBytes(cell));

    public static Operation? Parse(ReadOnlySpan<byte> cell)
    {
        foreach ((string word, Operation operation) in Spellings)
        {
            if (Ascii.EqualsIgnoreCase(cell, word))
            {
                return operation;
            }
        }

        return null;
    }

    /// <summary>Whether a cell is an operation that could hardly be an id or a rating.</summary>
    public static bool IsSpeltOut(string cell) => Parse(cell) is not null && (cell.Length > 2 || cell is "+" or "-");

    /// <summary>Adds an operation that takes no value, which is any but an insertion.</summary>
    public static void Add(UpdateBatch batch, Operation operation, ReadOnlySpan<byte> u, ReadOnlySpan<byte> v)
    {
        UpdateKind kind = operation switch
        {
            Operation.Delete => UpdateKind.Delete,
            Operation.Pin => UpdateKind.Pin,
            Operation.PinIfPaired => UpdateKind.PinIfPaired,
            _ => UpdateKind.Unpin,
        };
        batch.Add(kind, u, v);
    }
}
