using System.Globalization;
using System.Numerics;

namespace ProvGraph.Core.Model.Diagnostics;

internal static partial class Errors
{
    private const string WaysOutOfFailures = """
        write _ for the variables that you do not need, narrow a range with DOMAIN OF, or put more constants in the question;
        see the closest misses with --top 3, or all of them counted with provgraph summarize;
        or raise --max-derivations (0 lifts it)
        """;

    public static Diagnostic TooManyDerivations(long limit) => new(
        "E501",
        Severity.LimitPassed,
        $"the explanation has at least {Grouped(limit + 1)} derivations, and the limit is {Grouped(limit)}",
        """
        put more constants in the question, or write _ for the variables that you do not need;
        keep the best few for each tuple with --top 3; or raise --max-derivations (0 lifts it)
        """);

    public static Diagnostic TooManyFailures(
        BigInteger derivations, long limit, SourceSpan rule, IEnumerable<string> causes) => new(
        "E502",
        Severity.LimitPassed,
        $"the explanation has at least {Grouped(derivations)} derivations, and the limit is {Grouped(limit)}",
        WaysOutOfFailures,
        rule)
        {
            Details = [.. causes],
        };

    public static Diagnostic TooManyMissingTuples(
        BigInteger tuples, long limit, SourceSpan question, IEnumerable<string> causes) => new(
        "E503",
        Severity.LimitPassed,
        $"the question matches at least {Grouped(tuples)} missing tuples, and the limit is {Grouped(limit)}",
        """
        put more constants in the question, or narrow a range with DOMAIN OF (in a question, _ is a variable too);
        count them with provgraph summarize; or raise --max-derivations (0 lifts it); --top cuts derivations, not tuples
        """,
        question)
        {
            Details = [.. causes],
        };

    /// <param name="what">A plural, such as "rows".</param>
    public static Diagnostic TooManyRows(string what, long limit) => new(
        "E504",
        Severity.LimitPassed,
        $"the explanation needs more than {Grouped(limit)} {what}",
        "put more constants in the question, or raise --max-derivations (0 lifts it)");

    public static Diagnostic ComparisonTooLargeToCount(
        string comparison, BigInteger cases, long limit, SourceSpan rule, IEnumerable<string> causes) =>
        new(
            "E505",
            Severity.LimitPassed,
            $"an exact count has to try {comparison} for {Grouped(cases)} combinations of values, "
                + $"and the limit is {Grouped(limit)}",
            "see the closest misses with whynot --top 3, which needs no such count; "
                + "narrow a range with DOMAIN OF; or raise --max-derivations (0 lifts it)",
            rule)
        {
            Details = [.. causes],
        };

    public static Diagnostic TooManyGoalsToCount(string ruleName, SourceSpan rule) => new(
        "E506",
        Severity.LimitPassed,
        $"the goals of rule {ruleName} can fail in too many combinations for an exact count",
        "move some of its goals into a predicate of their own, or put more constants in the question",
        rule);

    public static Diagnostic ExamplesTooRare(string ruleName, long limit, SourceSpan rule) => new(
        "E507",
        Severity.LimitPassed,
        $"finding the closest failed derivations of rule {ruleName} takes more than {Grouped(limit)} tries",
        "narrow a range with DOMAIN OF, put more constants in the question, or raise --max-derivations (0 lifts it)",
        rule);

    public static Diagnostic NoSingleStatement(string predicate, SourceSpan rule) => new(
        "E508",
        Severity.BadInput,
        $"no single SQL statement can answer this: the recursion of {predicate} is not linear, "
            + "and WITH RECURSIVE allows one recursive goal in a rule",
        "why, whynot, explain and run answer it in rounds of SQL; --stage edges prints the rewritten program",
        rule);

    public static Diagnostic TooManyCandidates(long limit) =>
        TooManyRows("derivations to choose the shallowest from", limit);

    public static Diagnostic RecursionTooLarge(long limit) => new(
        "E509",
        Severity.LimitPassed,
        $"a recursion that the question needs gives more than {Grouped(limit)} rows",
        """
        put a constant in the argument that the recursive goal hands on unchanged, such as X in R(X, Y) :- R(X, Z), E(Z, Y);
        bound a value that the recursion computes, with a goal such as D < 100;
        use one recursive goal in a rule instead of two; or raise --max-derivations (0 lifts it)
        """);

    public static Diagnostic TooManyDigits(int digits) => new(
        "E510",
        Severity.LimitPassed,
        $"a number has more than the {digits} digits after the point that DuckDB can hold",
        "round it, put it in quotes to keep it as text, or run on PostgreSQL with --db");

    /// <param name="longestText">Null where the length of a text is not watched.</param>
    public static Diagnostic RecursionDoesNotEnd(long rounds, long? longestText = null) => new(
        "E511",
        Severity.LimitPassed,
        $"a recursion that computes values has not ended after {Grouped(rounds)} rounds"
            + (longestText is { } length ? $", or has made a text of over {Grouped(length)} characters" : ""),
        "bound the computed value with a goal such as D < 100; or raise --max-derivations (0 lifts it)");

    /// <summary>A line of evidence on what makes an explanation large.</summary>
    public static string RangeSize(string variable, BigInteger size, bool isExact) =>
        $"{variable} runs over {(isExact ? "" : "at least ")}{Grouped(size)} {(size.IsOne ? "value" : "values")}";

    public static string Grouped(BigInteger number) => number.ToString("N0", CultureInfo.InvariantCulture);
}
