using ProvGraph.Tests.Support;

namespace ProvGraph.Tests.Core.Execution;

public class LargeProgramTests
{
    public static MatrixTheoryData<Engine, string> EnginesAndFormats => new([Engine.DuckDb, Engine.Postgres], ["text", "dot", "json", "csv", "html"]);

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void Deep_and_broad_programs_are_answered(Engine engine)
    {
        using var database = new TestEngine(engine);

        Assert.Equal(200, database.Explain(LargePrograms.Chain(200) + "WHY Q(0, Y).").Derivations.Count);
        Assert.Equal(200, database.Explain(LargePrograms.Alternatives(200) + "WHY Q(0, Y).").Derivations.Count);
        Assert.Equal(1 + (29 * 3), database.Explain(LargePrograms.Layers(30) + "WHY Q(0, Y).").Derivations.Count);
        Assert.Equal(1 + 3 + (3 * 3) + (28 * 6 * 3), database.Explain(LargePrograms.Layers(30) + "WHYNOT Q(0, 0).").Derivations.Count);
        Assert.Equal(9_999, database.Explain(LargePrograms.Facts(10_000) + "WHY Q(X, Y).").Derivations.Count);
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void The_printed_statement_of_a_large_program_runs(Engine engine)
    {
        using var database = new TestEngine(engine);
        foreach (var program in new[] { LargePrograms.Layers(30) + "WHY Q(0, Y).", LargePrograms.Chain(200) + "WHY Q(0, Y)." })
        {
            Assert.Equal(database.Explain(program).Edges.Order(), database.EdgesOf(database.Run(program, "sql").Succeeded()).Order());
        }
    }

    [Theory]
    [MemberData(nameof(EnginesAndFormats))]
    public void A_path_of_5000_steps_is_written_in_every_format(Engine engine, string format)
    {
        using var database = new TestEngine(engine);

        var output = database.Run(LargePrograms.Reachability(5_000), "why", "Q(0, 5000)", "--format", format, "--top", "1").Succeeded();

        Assert.Contains("4999", output);
    }

    [Theory]
    [MemberData(nameof(TestEngine.Both), MemberType = typeof(TestEngine))]
    public void The_largest_rule_and_the_deepest_program_that_the_limits_allow_are_answered(Engine engine)
    {
        using var database = new TestEngine(engine);
        var longRule = $"E(1, 1). Q(X0) :- {string.Join(", ", Enumerable.Range(0, 100).Select(n => $"E(X{n}, X{n + 1})"))}. ";
        var deep = "P0(1). " + string.Concat(Enumerable.Range(0, 999).Select(n => $"P{n + 1}(X) :- P{n}(X), not P0(2). "));

        Assert.Single(database.Explain(longRule + "WHY Q(X).").Derivations);
        Assert.Equal(["r1 fails 1: 1"], Dump.Groups(database.Run(longRule, "summarize", "Q(2)", "--format", "json").Succeeded()));
        Assert.Equal(["1"], database.Rows(deep));
    }
}
