using ProvGraph.Core.Compiler.Rewriting.Domains;

namespace ProvGraph.Core.Explaining.Running;

/// <param name="MaxDerivations">The most that an explanation may have; null for no limit.</param>
internal sealed record ExplainOptions(
    DomainMode Domains = DomainMode.Joined,
    int? Top = null,
    long? MaxDerivations = ExplainOptions.DefaultMaxDerivations)
{
    public const long DefaultMaxDerivations = 5_000_000;

    /// <summary>
    /// For <see cref="Top"/>: a comparison over more combinations of values is searched, not counted.
    /// </summary>
    public long MostCountedCases { get; init; } = 200_000;

    /// <summary>For missing tuples: from this many levels of calls on, their small results are fetched.</summary>
    public int MostLevelsInStatement { get; init; } = 12;

    /// <summary>What counts as small there.</summary>
    public int MostRowsOfSmallResult { get; init; } = 2_000;

    /// <summary>Past this many, values that have been fetched cost more to send back than to do without.</summary>
    public int MostValuesToSend { get; init; } = 20_000;

    /// <summary>Up to here a table is scanned for each goal, and gets no <see cref="TableExcerpts"/>.</summary>
    public long MostRowsOfSmallTable { get; init; } = 200_000;

    /// <summary>How low <see cref="MaxRows"/> can go.</summary>
    public long LeastMaxRows { get; init; } = DefaultMaxDerivations;

    /// <summary>The limit on all that is not a derivation in the result. A low one on those leaves it alone.</summary>
    public long? MaxRows => MaxDerivations is { } limit ? Math.Max(limit, LeastMaxRows) : null;

    /// <summary>
    /// The most derivations to choose from. Ranking them takes far less memory than their graph does.
    /// </summary>
    public long? MaxCandidates => MaxRows * 4;
}
