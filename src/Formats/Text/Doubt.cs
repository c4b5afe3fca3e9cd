namespace MatchingGrpc.Formats.Text;

/// <summary>What a file can leave open although one reading is much the likelier.</summary>
internal enum Doubt
{
    CodePage,
    Accents,
    Format,
    Count,
    Title,
    Header,
    Columns,
    Comment,
    WideRow,
    OddId,
    UnusedValues,
    RoundedToZero,
    DecimalMark,
    ValueColumn,
    Capacities,
}
