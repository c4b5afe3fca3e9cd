using System.Text;
using MatchingGrpc.Core;
using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Formats.Tables;

/// <summary>The words of an <c>op</c> column.</summary>
internal static class Operations
{
    public const string Known = "insert, add, + or 1, and delete, remove, - or 0";

    private static readonly string[] Inserts = ["insert", "1", "+", "add", "+1", "ins", "i"];
    private static readonly string[] Deletes = ["delete", "0", "-", "remove", "-1", "del", "d"];

    public static UpdateKind? Parse(string cell) => Parse(Encoding.UTF8.GetBytes(cell));

    public static UpdateKind? Parse(ReadOnlySpan<byte> cell)
    {
        for (int i = 0; i < Inserts.Length; i++)
        {
            if (Ascii.EqualsIgnoreCase(cell, Inserts[i]))
            {
                return UpdateKind.Insert;
            }

            if (Ascii.EqualsIgnoreCase(cell, Deletes[i]))
            {
                return UpdateKind.Delete;
            }
        }

        return null;
    }

    /// <summary>Whether a cell is an operation that could hardly be an id or a rating.</summary>
    public static bool IsSpeltOut(string cell) => Parse(cell) is not null && (cell.Length > 2 || cell is "+" or "-");
}
