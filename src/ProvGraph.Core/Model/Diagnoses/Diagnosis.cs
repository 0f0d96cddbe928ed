using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Model.Diagnoses;

/// <summary>Why no row matches a question: the places where real rows stop, likeliest first.</summary>
/// <param name="CausesFound">How many there are, with those that are not shown.</param>
/// <param name="Bounds">The limits that cut the search short.</param>
internal sealed record Diagnosis(
    CheckedProgram Program,
    Question Question,
    ImmutableArray<Cause> Causes,
    int CausesFound,
    ImmutableArray<SearchBound> Bounds);

/// <summary>The members' names are released, as the values of <c>cutShort</c> in the JSON.</summary>
internal enum SearchBound
{
    /// <summary>A join had more rows than are followed.</summary>
    Trails,

    /// <summary>There were more rules, or a deeper recursion, than are opened.</summary>
    Depth,

    /// <summary>A column was too large to search for near spellings or orphans.</summary>
    Spellings,

    /// <summary>Trying further repairs took too long.</summary>
    Repairs,
}

/// <summary>A set of failures that some trails share.</summary>
/// <param name="Steps">One of those trails.</param>
internal sealed record Cause(
    ImmutableArray<Failure> Failures, long Trails, ImmutableArray<TrailStep> Steps, ImmutableArray<Repair> Repairs);

internal enum StepOutcome
{
    Holds,

    /// <summary>The row is there, and a condition on it is false.</summary>
    Fails,

    /// <summary>No row has these values.</summary>
    Missing,

    /// <summary>The row is there, and a negated goal wants it not to be.</summary>
    Blocks,

    /// <summary>The row is there, and has nearly the values that were looked for.</summary>
    NearMiss,
    NotReached,
}

/// <summary>One row of a trail, or the place of one.</summary>
/// <param name="IsStored">False for a tuple that rules compute.</param>
/// <param name="From">The position of the earlier step that led here, if one did.</param>
internal sealed record TrailStep(StepOutcome Outcome, Row Row, bool IsStored, int? From)
{
    /// <summary>What a SQL query calls the table.</summary>
    public string? Alias { get; init; }

    public bool IsRealRow => IsStored && Outcome is not (StepOutcome.Missing or StepOutcome.NotReached);
}

/// <summary>Some columns of a row.</summary>
internal sealed record Row(Predicate Predicate, Seq<Cell> Cells);

/// <param name="Column">From 0.</param>
internal readonly record struct Cell(int Column, Value Value)
{
    /// <summary>For a number, its digits as the database prints them, if it keeps zeros at the end.</summary>
    public string? StoredDigits { get; init; }
}

/// <param name="Column">From 0.</param>
internal sealed record PredicateColumn(Predicate Predicate, int Column);
