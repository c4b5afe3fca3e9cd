namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// The constants by which the general solver chooses among its strategies. Any of them give an optimum, so tests set
/// them to force a strategy on a small graph. They decide which of several optima it is.
/// </summary>
internal sealed record GeneralTuning
{
    public static GeneralTuning Default { get; } = new();

    /// <summary>Of how many vertices a root may read the edges in its first search.</summary>
    public int FirstBudget { get; init; } = 16;

    /// <summary>By how much that budget grows from round to round.</summary>
    public int BudgetFactor { get; init; } = 4;

    /// <summary>The budget after which the remaining roots search together.</summary>
    public int LastBudget { get; init; } = 4096;

    /// <summary>For about how many vertices of its own degree a root may search alone before a turn together.</summary>
    public int TrialBudget { get; init; } = 64;

    /// <summary>The work of a long turn, in times the number of edges. That of a short turn is 1.</summary>
    public int LongTurn { get; init; } = 6;

    /// <summary>The budget that the last root must use up before it is given an odd component.</summary>
    public int ComponentBudget { get; init; } = 256;

    /// <summary>Up to so many roots are each offered a component before they search together.</summary>
    public int FewRoots { get; init; } = 8;

    /// <summary>A component may have so many times the vertices of its root's budget.</summary>
    public int SweepFactor { get; init; } = 32;

    /// <summary>So many sweeps may follow a breadth-first search that found a component of most of the graph.</summary>
    public int Sweeps { get; init; } = 256;

    /// <summary>A sweep is for a root that reaches more than one in so many of all vertices.</summary>
    public int SweepShare { get; init; } = 128;

    /// <summary>How many times faster than a search the finding of a component reads an edge.</summary>
    public int SweepSpeed { get; init; } = 8;

    /// <summary>The work of making a blossom of a component and expanding it, in times its degrees.</summary>
    public int BlossomWork { get; init; } = 3;

    /// <summary>How often the floor of a new component may rise.</summary>
    public int Rises { get; init; } = 12;

    /// <summary>By how much the number of exits that it passes grows from rise to rise.</summary>
    public int ExitFactor { get; init; } = 2;

    /// <summary>How often a floor that was too high may start again.</summary>
    public int Retreats { get; init; } = 3;

    /// <summary>After so many components have been given up, a batch seeks no more.</summary>
    public int ComponentFailures { get; init; } = 2;

    /// <summary>How far the account of components may be in credit or in debt, in times the number of edges.</summary>
    public int Credit { get; init; } = 4;

    /// <summary>Components that save nothing may waste one part in so many of all work.</summary>
    public int TrialShare { get; init; } = 64;

    /// <summary>How many enclosed vertices a search passes in the time that it reads the edges of one.</summary>
    public int EnclosedSpeed { get; init; } = 16;

    /// <summary>How many edges of a vertex its window should let in.</summary>
    public int NearEdges { get; init; } = 4;

    /// <summary>After so many scans of a vertex through a window, the next queues all its edges.</summary>
    public int FilteredScans { get; init; } = 3;

    /// <summary>How many edges can be read in the time that an event takes.</summary>
    public int EdgesPerEvent { get; init; } = 1;

    /// <summary>
    /// Up to about so many vertices the graph is in the cache, and prefetching for events only costs.
    /// </summary>
    public int CachedVertices { get; init; } = 12_000;

    /// <summary>Room for so many events is kept from batch to batch, however small the graph.</summary>
    public int EventsKept { get; init; } = 1 << 15;

    /// <summary>The work that a repair may take, as a share of what a solve from nothing is expected to.</summary>
    public double RepairShare { get; init; } = 0.7;

    /// <summary>What is left of the remembered cost of repairs after a batch that did not try one.</summary>
    public double Forgetting { get; init; } = 0.98;

    /// <summary>The most work per edge that is expected of that solve, once the last one is long past.</summary>
    public int StaleWorkPerEdge { get; init; } = 6;

    /// <summary>A repair may take this much more work, so that small graphs seldom start again.</summary>
    public int RestartMargin { get; init; } = 1024;

    /// <summary>From this degree, a vertex queues only the edges within a window of time.</summary>
    public int WindowDegree { get; init; } = 10;

    /// <summary>
    /// From this degree it has no window, and a single tree queues only the earliest edge to a vertex.
    /// </summary>
    public int DenseDegree { get; init; } = 128;

    /// <summary>
    /// From this size of an outer blossom, a vertex queues only its earliest edge into it, and one within it may be
    /// found enclosed.
    /// </summary>
    public int LargeBlossom { get; init; } = 16;

    /// <summary>Up to this degree, reading a vertex's neighbours finds an edge sooner than the hash table.</summary>
    public int FewNeighbours { get; init; } = 32;

    /// <summary>A batch that inserts or revalues more quarters of the edges than this starts from new prices.</summary>
    public int RestartQuarters { get; init; } = 3;
}
