using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced;

/// <summary>
/// Keeps the pairs steady. The edges that a solver flipped fall into connected components, and each of them could be
/// taken back without the others. One that gains nothing, and that no capacity forced, is taken back.
/// </summary>
internal sealed class Ties(PricedProblem problem)
{
    private const int NoMember = 0;

    // The list of a batch with more is not kept for the next.
    private const int MostMembersKept = 1 << 13;

    // A union-find over the ends of the flipped edges. Members count from 1.
    private FlatList<Member> _members = new();
    private readonly FlatList<int> _reverted = new();
    private int[] _memberOf = [];

    /// <summary>Takes back the ties among the flips since the last commit, and returns their edges.</summary>
    /// <param name="bonus">What each pair is worth beside its gain.</param>
    /// <param name="costOfMate">As <see cref="IEdgeSolver.CostOfMate"/>.</param>
    public ReadOnlySpan<int> Revert(Int128 bonus, Func<int, int, Int128>? costOfMate = null)
    {
        ReadOnlySpan<int> flips = problem.NetFlips();
        Arrays.Follow(ref _memberOf, problem.Graph.VertexLimit);
        _members.Clear();
        _members.Add(default);
        _reverted.Clear();
        foreach (int edge in flips)
        {
            Join(edge, bonus);
        }

        for (int member = 1; member < _members.Count; member++)
        {
            int vertex = _members[member].Vertex;
            int mates = problem.Graph.MarkedDegree(vertex);
            int former = mates - _members[member].MatesGained;
            if (former > problem.Capacities[vertex])
            {
                _members[Root(member)].Forced = true;
            }

            for (int k = Math.Min(mates, former) + 1; costOfMate is not null && k <= Math.Max(mates, former); k++)
            {
                _members[Root(member)].Gain += mates > former ? -costOfMate(vertex, k) : costOfMate(vertex, k);
            }
        }

        foreach (int edge in flips)
        {
            ref Member root = ref _members[Root(_memberOf[problem.Graph.Ends(edge).U])];
            if (root.Gain == 0 && !root.Forced)
            {
                problem.Flip(edge);
                _reverted.Add(edge);
            }
        }

        foreach (Member member in _members.Span[1..])
        {
            _memberOf[member.Vertex] = NoMember;
        }

        _members = _members.Count > MostMembersKept ? new() : _members;
        return _reverted.Span;
    }

    private void Join(int edge, Int128 bonus)
    {
        (int u, int v) = problem.Graph.Ends(edge);
        int sign = problem.Graph.IsMarked(edge) ? 1 : -1;
        int a = Root(Enter(u, sign));
        int b = Root(Enter(v, sign));
        Int128 worth = bonus + problem.Gains[edge];
        _members[a].Gain += sign > 0 ? worth : -worth;
        if (a != b)
        {
            (int older, int newer) = (Math.Min(a, b), Math.Max(a, b));
            _members[older].Gain += _members[newer].Gain;
            _members[newer].Parent = older;
        }
    }

    private int Enter(int vertex, int matesGained)
    {
        ref int member = ref _memberOf[vertex];
        if (member == NoMember)
        {
            member = _members.Count;
            _members.Add(new Member { Vertex = vertex, Parent = member });
        }

        _members[member].MatesGained += matesGained;
        return member;
    }

    private int Root(int member)
    {
        while (_members[member].Parent != member)
        {
            member = _members[member].Parent = _members[_members[member].Parent].Parent;
        }

        return member;
    }

    /// <summary>An end of a flipped edge. The gain and whether it was forced count at a component's root.</summary>
    private struct Member
    {
        public Int128 Gain;
        public int Vertex;
        public int Parent;
        public int MatesGained;
        public bool Forced;
    }
}
