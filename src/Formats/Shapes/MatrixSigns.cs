using MatchingGrpc.Core;
using MatchingGrpc.Formats.Matrices;
using MatchingGrpc.Formats.Tables;
using MatchingGrpc.Formats.Text;
using MatchingGrpc.Formats.Values;

namespace MatchingGrpc.Formats.Shapes;

/// <summary>The signs of a matrix. A header that names ends, values or operations overrules them all.</summary>
internal sealed class MatrixSigns
{
    // Two ends, a value and a time.
    private const int UsualColumns = 4;

    private readonly TableSample _table;
    private readonly MatrixSample _matrix;
    private readonly int _width;
    private readonly bool _hasHeader;
    private readonly bool _possible;
    private readonly SampleRow[] _body;
    private readonly string[] _lefts;
    private readonly string[] _entries;

    public MatrixSigns(TableSample table)
    {
        (_table, _matrix, _width) = (table, table.AsMatrix, table.AsMatrix.Width);
        SampleRow first = _matrix.First;
        _hasHeader = table.Options.Header ?? (_matrix.FirstHasNames || MatrixSample.IsCorner(first[0]));
        _body = _hasHeader ? _matrix.Below : [first, .. _matrix.Below];
        _lefts = [.. Cells(0)];
        _possible = _width > 2 && _body.Any(row => row.Count >= _width) && !ColumnNames.IsOfLongTable(first.Cells)
            && !ColumnNames.IsOfLongTable(table.CommentAbove()?.Cells ?? []);
        _entries = [.. Columns.Skip(1).Where(column => !MatrixSample.IsMargin(first[column])).SelectMany(Cells)];
    }

    private IEnumerable<int> Columns => Enumerable.Range(0, _width);

    private bool HasIndex => _hasHeader && (_matrix.First[0].Length == 0 || _matrix.LacksCorner);

    private bool HasWordsAtLeft => !_lefts.All(_matrix.IsEntry);

    // A name may come twice by mistake, and the matrix then says so.
    private bool HasRowNames => _possible && _body.Length > 1 && !_lefts.Contains("") && !MatrixSample.AreTicks(_lefts)
        && _lefts.Distinct().Count() >= _body.Length - (_body.Length / 5);

    private bool HasOnlyEntries => _entries.All(_matrix.IsEntry) && !Columns.Skip(2).Any(HoldsMoments);

    private bool IsShort => _table.File.Sample.IsWholeFile && _body.Length <= 3 * _width;

    private bool CouldBeLists => _lefts.Distinct().Count() == _body.Length
        && _body.All(row => MatrixSample.AreNumberedNames(row.Cells.Skip(1)));

    private string Advice => "give --format matrix"
        + (_table.Options.Bipartite ? "" : ", and --bipartite if its rows and columns are different things")
        + (CouldBeLists ? "; for a vertex and its neighbours in each row, give --format lists" : "")
        + (_body.Length == 2 && !_hasHeader ? "; for the ends in two rows, transpose the table" : "");

    /// <summary>An empty corner. Above numbered rows of a few columns it is the index of a long table.</summary>
    public bool EmptyCorner()
    {
        bool wide = _width > UsualColumns || !_matrix.FirstHasNames;
        bool answers =
            _entries.Any(cell => cell.Length > 1 && !SampleRow.IsNumber(cell) && Ticks.Parse(cell) is not null);
        return _possible && HasIndex && !_matrix.First.Cells.Skip(1).Contains("") && !_lefts.Contains("")
            && (HasOnlyEntries
                ? HasWordsAtLeft || wide
                : !_matrix.LacksCorner && (HasWordsAtLeft || (wide && answers)));
    }

    public bool TicksAfterRowNames() => HasRowNames && (_hasHeader || (HasWordsAtLeft && _width > 3))
        && !_entries.All(Ticks.IsGap)
        && _entries.All(
            cell => MatrixSample.AreTicks([cell]) || _matrix.IsWord(cell) || (_hasHeader && Ticks.IsHedge(cell)));

    public bool GapsAfterRowNames()
    {
        static bool IsGap(string cell) => Ticks.IsGap(cell) || double.IsInfinity(Numeral.Parse(cell)?.Value ?? 0);

        // Lists of numbered choices have gaps too, but only at their ends, and name the same few again and again.
        string[] filled = [.. _entries.Where(cell => cell.Length > 0)];
        bool lists = CouldBeLists && 3 * filled.Distinct().Count() <= 2 * filled.Length + 3
            && filled.Distinct().Count() < filled.Length && filled.Any(cell => Numeral.Parse(cell)?.Value >= _width);
        return HasRowNames && _hasHeader && (HasWordsAtLeft || MatrixSample.IsCorner(_matrix.First[0]))
            && HasOnlyEntries && !lists && _body.All(row => row.Count >= _width)
            && (_width > 3 ? _entries : Cells(1)).Any(IsGap);
    }

    /// <summary>A full matrix of costs looks like an edge list with numbered right ends and further columns.</summary>
    public Sign? NumbersAfterRowNames()
    {
        bool strayWords = _hasHeader && 2 * _entries.Count(_matrix.IsEntry) > _entries.Length
            && Cells(1).Any(SampleRow.IsNumber) && !Cells(1).All(_matrix.IsEntry);
        bool even = _hasHeader || _body.All(row => row.Count >= _width);
        return HasRowNames && HasWordsAtLeft && even && (HasOnlyEntries || strayWords)
            ? new("this looks like a matrix with named rows", Advice, IsStrong: _width > 3)
            : null;
    }

    /// <summary>A data frame of two or three columns of numbers is mostly a long table, after its index.</summary>
    public Sign? NumbersAfterIndex()
    {
        bool unfit = Cells(1).Any(IsNoId) && Cells(2).Any(IsNoId);
        return _possible && HasIndex && HasOnlyEntries && (unfit || (_width > 3 && IsShort))
            ? new("this looks like a matrix with numbered rows", Advice, IsStrong: unfit)
            : null;
    }

    public Sign? NumbersOnly()
    {
        if (!_possible || HasWordsAtLeft || HasIndex || !HasOnlyEntries || _body.Any(row => row.Count < _width))
        {
            return null;
        }

        bool square = IsShort && _body.Length == _width;
        bool ticks = MatrixSample.AreTicks([.. _lefts, .. _entries]) && _body.Length > (_width > 3 ? 1 : 2);
        bool strong = ticks || _matrix.StatesSize || _width >= 2 * UsualColumns || (square && _width > UsualColumns)
            || (_lefts.Any(IsNoId) && Cells(1).Any(IsNoId));
        bool weak = _width > UsualColumns
            || (_width > 3 ? IsShort || ColumnsHaveOneRange() : IsShort && ThreeColumnsAreAlike(square));
        return strong || (weak && _body.Length > 1)
            ? new($"these rows of {_width} numbers look like a matrix", Advice, strong)
            : null;
    }

    /// <summary>A poll or a form whose rows also have a time, an address or a remark.</summary>
    public Sign? EntriesAmongOtherColumns()
    {
        bool HoldsEntries(int column) => Cells(column).All(_matrix.IsEntry) && !HoldsMoments(column);

        int names = Columns.FirstOrDefault(column => !HoldsMoments(column));
        int[] run = [.. Columns.Skip(names + 1).SkipWhile(column => !HoldsEntries(column)).TakeWhile(HoldsEntries)];
        if (!_hasHeader || _body.Length < 2 || run.Length < 2 || Cells(names).Distinct().Count() < _body.Length
            || ColumnNames.Ends(_matrix.First.Cells) is not null || run.SelectMany(Cells).All(Ticks.IsGap))
        {
            return null;
        }

        bool ticks = MatrixSample.AreTicks(run.SelectMany(Cells));
        bool labelled =
            Columns.Take(run[0]).Skip(names + 1).All(column => ColumnNames.NamesLabels(_matrix.First[column]));
        bool named = run.Any(column => ColumnNames.NamesValues(_matrix.First[column]));
        return (ticks ? labelled || run.Length > 2 : labelled && run.Length > 2 && !named) && run.Length < _width - 1
            ? new(
                $"columns {run[0] + 1} to {run[^1] + 1} look like a matrix",
                $"give --format matrix --columns {names + 1},{run[0] + 1}-{run[^1] + 1}",
                IsStrong: ticks)
            : null;
    }

    /// <summary>The same few words throughout, and twice in a row, which no list has.</summary>
    public Sign? FewWordsAfterRowNames()
    {
        string[] words = [.. _entries.Where(cell => !_matrix.IsEntry(cell)).Distinct()];
        bool twice =
            _body.Any(row => row.Cells.Skip(1).Where(words.Contains).CountBy(cell => cell).Any(n => n.Value > 1));
        string worth = Wording.Argument(string.Join(',', words.Select(word => $"{word}=1")));
        return HasRowNames && _hasHeader && words.Length <= 4 && twice
            ? new(
                "this looks like a matrix of words",
                $"give --format matrix --words {worth}, with none in place of 1 for a word that is no edge",
                IsStrong: _width > 3)
            : null;
    }

    private static bool IsNoId(string cell) => Numeral.Parse(cell) is not { Value: >= 0 and var n } || n % 1 != 0;

    private IEnumerable<string> Cells(int column) => _body.Select(row => row[column]);

    private bool HoldsMoments(int column) => Cells(column).All(Moment.IsEvident);

    private double[][] Numbers() =>
        [.. Columns.Select(column => Cells(column).Select(cell => Numeral.Parse(cell)?.Value ?? 0).ToArray())];

    // Ids, values and times seldom span the same numbers.
    private bool ColumnsHaveOneRange()
    {
        double[][] columns = Numbers();
        double span = columns.Max(column => column.Max()) - columns.Min(column => column.Min());
        return columns.All(column => 2 * (column.Max() - column.Min()) > span);
    }

    // A few edges with values are three columns too. But their ends are few and small, or unlike the values.
    private bool ThreeColumnsAreAlike(bool square)
    {
        double[][] columns = Numbers();
        bool overlap = columns.Max(column => column.Min()) <= columns.Min(column => column.Max());
        bool sparse = columns[0].Concat(columns[1]).Max() > 2 * _body.Length;
        bool odd = _body.Any(row => row[0] == row[1]) || _lefts.Union(Cells(1)).Count() > 4;
        return (_table.Options.Bipartite || _table.Options.Objective != Objective.Pairs)
            && ((square && odd && !_hasHeader) || (overlap && (sparse || (square && _hasHeader))));
    }
}
