namespace MatchingGrpc.Tests.Support;

// The part that needs xunit.
internal sealed partial class Postgres
{
    /// <summary>Starts a new, empty server; skips the test if PostgreSQL is not installed.</summary>
    public static Task<Postgres> CreateAsync() =>
        CreateAsync(FindPrograms() ?? Prerequisite.Missing<string>("PostgreSQL's server programs"));
}
