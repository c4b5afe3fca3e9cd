using System.Numerics;
using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>
/// Decides when the proof uses <see cref="OddComponents{TPrice}"/>. A root whose search grows long, and which has no
/// other unpaired vertex around it, would end in a blossom of all that it can reach. It gets a component instead, whose
/// floor rises step by step until the root has the price 0 or a mate.
/// <para>
/// That pays where two searches meet long before they have read the graph, and not where the graph is like a line. So
/// an account is kept of the work saved and wasted, and no component is sought while it is overdrawn. A component that
/// goes wrong is given up, which leaves ordinary roots.
/// </para>
/// </summary>
internal sealed class ComponentPricing<TPrice>(
    PricedProblem problem,
    GeneralTuning tuning,
    Blossoms<TPrice> blossoms,
    OddComponents<TPrice> components,
    ComponentFinder<TPrice> finder,
    Floors<TPrice> floors,
    Repairs<TPrice> repairs,
    WorkMeter work)
    where TPrice : unmanaged, IBinaryInteger<TPrice>
{
    private readonly List<OddComponent<TPrice>> _found = [];
    private readonly TouchSet _resting = new();
    private long _balance;
    private bool _isOverdrawn;
    private long _workAtFirstFind;
    private int _failures;
    private int _largest;

    /// <summary>Whether a root may get a new component.</summary>
    public bool IsEnabled => !_isOverdrawn && _failures < tuning.ComponentFailures;

    /// <summary>Helps a root whose search was cut short. Returns whether that changed prices or roots.</summary>
    /// <param name="root">It is the only root, or one of a few.</param>
    /// <param name="budget">Of how many vertices its search read the edges.</param>
    /// <param name="isAlone">Whether it is the only root.</param>
    public bool TryHelp(int root, int budget, bool isAlone)
    {
        OddComponent<TPrice>? component = components.Around(root);
        if (component is { IsNew: false })
        {
            // Its vertices may no longer be the right ones, and its boundary is not known.
            Release([component]);
            return true;
        }

        component ??= IsEnabled ? Find(root, budget, isAlone) : null;
        if (component is not { Rises: > 0 }
            || (components.Floor(component.Number) > TPrice.Zero && work.Done - _workAtFirstFind > Saving()))
        {
            return false;
        }

        if (floors.Unfilled().Contains(component))
        {
            Retreat(component);
            return true;
        }

        floors.Raise(component, TPrice.Min(blossoms.Price(root), component.Ceiling));
        work.Add(component.Vertices.Count / tuning.SweepSpeed);
        component.Exits = component.Retreats > 0 ? 1 : component.Exits * tuning.ExitFactor;
        component.Rises--;
        return true;
    }

    /// <summary>
    /// A blossom was about to take in an edge out of a component, and odd sets must not overlap. Without the floor,
    /// that edge has slack.
    /// </summary>
    public void Crossed(int u, int v)
    {
        foreach (int vertex in (ReadOnlySpan<int>)[u, v])
        {
            OddComponent<TPrice>? component = components.Around(vertex);
            if (component is { IsNew: true })
            {
                Retreat(component);
            }
            else if (component is not null)
            {
                Release([component]);
            }
        }
    }

    /// <summary>
    /// Gives up a component if a new edge joins it to an unpaired vertex that belongs in it. That vertex would search
    /// for a mate in the component, and lose it again when the component is found to lack a pair.
    /// </summary>
    public void BeforeCover(int edge)
    {
        if (components.Count > 0 && problem.Graph.Ends(edge) is (int u, int v)
            && components.Around(u) != components.Around(v))
        {
            ReleaseIfJoined(u, v, edge);
            ReleaseIfJoined(v, u, edge);
        }
    }

    /// <summary>Whether a root was the unpaired vertex of such a component, and may be that of the next.</summary>
    public bool IsResting(int root) => _resting.Contains(root);

    /// <summary>When no root is left: turns the components that prove nothing into roots again.</summary>
    public void Check()
    {
        if (components.Count > 0 && floors.Unfilled() is { Count: > 0 } unfilled)
        {
            OddComponent<TPrice>[] distinct = [.. unfilled.Distinct()];
            Array.ForEach([.. distinct.Where(component => component.IsNew)], Retreat);
            Release([.. distinct.Where(component => !component.IsNew)]);
        }
    }

    public void EndBatch()
    {
        _balance += work.Done / tuning.TrialShare;
        if (_found.Count > 0)
        {
            _balance += Saving() - (work.Done - _workAtFirstFind);
            foreach (OddComponent<TPrice> component in Standing())
            {
                (component.IsNew, component.Boundary) = (false, []);
                if (components.Floor(component.Number) == TPrice.Zero)
                {
                    components.Remove(component);
                }
            }

            _found.Clear();
        }

        long credit = tuning.Credit * (long)problem.Graph.EdgeCount;
        (_balance, _isOverdrawn) = (Math.Min(_balance, credit), _balance < -credit);
        _failures = 0;
        _resting.Clear();
        floors.ClearSuspects();
    }

    /// <summary>Forgets all components, when the prices start again from nothing.</summary>
    public void Clear()
    {
        Array.ForEach([.. components.All], components.Remove);
        _found.Clear();
        _failures = 0;
        _resting.Clear();
        floors.ClearSuspects();
    }

    private void ReleaseIfJoined(int member, int other, int edge)
    {
        if (components.Around(member) is { } component && repairs.IsFree(other)
            && repairs.Surplus(edge) > components.Floor(component.Number) >> 1)
        {
            Release([component]);
            _resting.Add(component.Base);
        }
    }

    /// <summary>About the work of making and expanding the blossoms that the new components stand in for.</summary>
    private long Saving() => tuning.BlossomWork * Standing().Sum(component => component.Degrees);

    private IEnumerable<OddComponent<TPrice>> Standing() =>
        _found.Where(component => components.Around(component.Base) == component);

    private OddComponent<TPrice>? Find(int root, int budget, bool isAlone)
    {
        long before = work.Done;
        long most = budget < tuning.LastBudget
            ? Math.Max((long)budget * tuning.SweepFactor, 2L * _largest)
            : long.MaxValue;
        OddComponent<TPrice>? component = finder.TryFind(root, most, isAlone, out long read);
        work.Add(read / tuning.SweepSpeed);
        if (component is null)
        {
            _balance -= work.Done - before;
            return null;
        }

        _workAtFirstFind = _found.Count == 0 ? before : _workAtFirstFind;
        _found.Add(component);
        _largest = Math.Max(_largest, component.Vertices.Count);
        (component.Exits, component.Rises) = (1, tuning.Rises);
        component.Ceiling = blossoms.Price(root);
        return component;
    }

    /// <summary>
    /// A floor was too high. The searches that follow its drop leave the best exits at their true heights, so it starts
    /// again below them all, and passes one at a time. The last try passes none, which cannot be too high.
    /// </summary>
    private void Retreat(OddComponent<TPrice> component)
    {
        if (component.Retreats < tuning.Retreats && components.Floor(component.Number) > TPrice.Zero)
        {
            floors.Drop([component]);
            (component.Exits, component.Rises) = (0, tuning.Retreats - component.Retreats++);
        }
        else
        {
            _failures++;
            Release([component]);
        }
    }

    private void Release(OddComponent<TPrice>[] released)
    {
        floors.Drop(released);
        Array.ForEach(released, components.Remove);
    }
}
