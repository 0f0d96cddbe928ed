using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;
using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Compiler.Rewriting.Domains;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Tests.Reference;
using ProvGraph.Tests.Support;

namespace ProvGraph.Tests.Semantics;

public sealed class PlainProgramsOnDuckDb() : RandomProgramTests(Engine.DuckDb, recursive: false)
{
    [Fact]
    public void The_explanation_is_the_same_over_excerpts_of_the_tables() => AssertSameWithExcerpts();
}

public sealed class PlainProgramsOnPostgres() : RandomProgramTests(Engine.Postgres, recursive: false);

public sealed class RecursiveProgramsOnDuckDb() : RandomProgramTests(Engine.DuckDb, recursive: true);

public sealed class RecursiveProgramsOnPostgres() : RandomProgramTests(Engine.Postgres, recursive: true);

public sealed class AllTypesOnDuckDb() : RandomProgramTests(Engine.DuckDb, recursive: true, allTypes: true);

public sealed class AllTypesOnPostgres() : RandomProgramTests(Engine.Postgres, recursive: true, allTypes: true);

public sealed class ComputingProgramsOnDuckDb() : RandomProgramTests(Engine.DuckDb, recursive: true, allTypes: true, computes: true)
{
    [Fact]
    public void The_explanation_is_the_same_over_excerpts_of_the_tables() => AssertSameWithExcerpts();
}

public sealed class ComputingProgramsOnPostgres() : RandomProgramTests(Engine.Postgres, recursive: true, allTypes: true, computes: true);

/// <summary>Holds the tool equal to the reference evaluator on random programs.</summary>
public abstract class RandomProgramTests(Engine engine, bool recursive, bool allTypes = false, bool computes = false)
{
    internal const int Programs = 60;

    [Fact]
    public void The_explanation_is_the_reference_one_and_passes_no_lower_limit() => ForAll(1, Programs, trial =>
    {
        var count = trial.Expected.DerivationCount;
        var dump = new Dump(trial.Json("explain", "--max-derivations", $"{count}"));

        AssertSame(trial.Expected.Roots, dump.Roots);
        AssertSame(trial.Expected.Edges, dump.Edges);
        AssertSame(dump.Roots.Union(dump.Edges.Select(edge => edge.To)), dump.Nodes.Keys);
        AssertSame(dump.Nodes.Keys.Where(trial.Expected.IsStored), dump.Nodes.Keys.Where(node => (bool?)dump.Nodes[node]["stored"] == true));
        var weighted = dump.Nodes.Where(node => node.Value["weight"] is not null);
        AssertSame(trial.Expected.Weights, weighted.ToDictionary(node => node.Key, node => (int)node.Value["weight"]));
        if (count > 1)
        {
            Assert.Equal((4, ""), trial.Run("explain", "--max-derivations", $"{count - 1}") is var refused ? (refused.ExitCode, refused.Output) : default);
        }
    });

    [Fact]
    public void The_printed_statement_returns_the_same_edges() => ForAll(2, Programs, trial =>
    {
        var printed = trial.Run("sql");
        var isLinear = trial.Model.Rules.All(rule => rule.Positive.Count(goal => trial.Model[goal.Predicate].Stratum == trial.Model[rule.Head.Predicate].Stratum) <= 1);
        if (isLinear || !printed.Error.Contains("E508"))
        {
            AssertSame(trial.Expected.Edges, trial.Engine.EdgesOf(printed.Succeeded()));
        }
    });

    [Fact]
    public void Run_gives_the_matching_tuples() => ForAll(3, Programs / 2, trial =>
    {
        var outcome = trial.Run("run", trial.Model.Question.ToString(), "--format", "json");

        Assert.True(outcome.ExitCode == (trial.Expected.Answers.Count > 0 ? 0 : 1), outcome.Error);
        AssertSame(trial.Expected.Answers.Select(Evaluation.Key), JsonNode.Parse(outcome.Output)["relations"][0]["rows"].AsArray().Select(row => Evaluation.Key([.. row.AsArray().Select(ValueOf)])));
    });

    [Fact]
    public void The_summary_counts_what_enumeration_finds() => ForAll(4, Programs, model => model with { Keyword = "WHYNOT" }, trial =>
    {
        var json = trial.Json("summarize");

        var ofEachRoot = trial.Expected.Roots.SelectMany(root => trial.Expected.Derivations[root]).ToList();
        var derivations = ofEachRoot.DistinctBy(derivation => derivation.Node).ToDictionary(derivation => derivation.Node);
        var expected = ofEachRoot.GroupBy(derivation => $"{derivation.Rule.Name} fails {string.Join(',', derivation.Failed)}");
        AssertSame(expected.Select(group => $"{group.Key}: {group.Count()}"), Dump.Groups(json));
        var distances = new List<(int, int)>();
        foreach (var group in JsonNode.Parse(json)["groups"].AsArray())
        {
            var examples = group["examples"].AsArray()
                .Select(example => derivations[Spelling.Node(false, "rule", (string)group["rule"], example.AsObject().Select(binding => ValueOf(binding.Value)))]).ToList();

            // Missing totals of one group share their derivations, which then count for each but are one example.
            var most = Math.Min(3, int.Parse((string)group["count"], CultureInfo.InvariantCulture));
            var areShared = ofEachRoot.Count(derivation => derivation.Node == examples[0].Node) > 1;
            Assert.InRange(examples.Distinct().Count(), areShared ? 1 : most, most);
            Assert.All(examples, example => Assert.Equal(group["failedGoals"].AsArray().Select(goal => (int)goal), example.Failed));
            distances.Add(examples[0].Distance);
        }

        Assert.Equal(distances.Order(), distances);
    });

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Top_keeps_the_best_derivations_and_counts_the_rest(int top) => ForAll((uint)(5 + top), Programs * 2 / 3, trial =>
        TopAssertions.Hold(trial.Expected, new Dump(trial.Json("explain", "--top", $"{top}")), top, recursive));

    [Fact]
    public void Top_finds_the_closest_when_comparisons_are_searched_instead_of_counted() => ForAll(9, Programs / 2, WithOrderings, trial =>
    {
        var options = new ExplainOptions(trial.Model.JoinedDomains ? DomainMode.Joined : DomainMode.Column, Top: 2) { MostCountedCases = 0 };
        TopAssertions.Hold(trial.Expected, new Dump(trial.Engine.Json(trial.Program, options)), 2, recursive);
    });

    // With few rows allowed, some results are small and others are not.
    [Theory]
    [InlineData(2)]
    [InlineData(1_000)]
    public void The_explanation_is_the_same_when_small_results_are_fetched_ahead(int mostRows) =>
        AssertSameWhyNot((uint)(10 + mostRows), new() { MostLevelsInStatement = 1, MostRowsOfSmallResult = mostRows });

    [Fact]
    public void The_explanation_is_the_same_when_fetched_values_are_not_sent_back() =>
        AssertSameWhyNot(13, new() { MostValuesToSend = 0 });

    /// <summary>Only an engine with temporary tables makes excerpts.</summary>
    protected void AssertSameWithExcerpts() =>
        ForAll(11, Programs, trial => AssertSameUnder(new() { MostRowsOfSmallTable = 0 }, trial));

    private void AssertSameWhyNot(uint seed, ExplainOptions options) =>
        ForAll(seed, Programs / 2, model => model with { Keyword = "WHYNOT" }, trial => AssertSameUnder(options, trial));

    private static void AssertSameUnder(ExplainOptions options, Trial trial)
    {
        var domains = trial.Model.JoinedDomains ? DomainMode.Joined : DomainMode.Column;
        var dump = new Dump(trial.Engine.Json(trial.Program, options with { Domains = domains }));

        AssertSame(trial.Expected.Roots, dump.Roots);
        AssertSame(trial.Expected.Edges, dump.Edges);
    }

    internal static void AssertSame<T>(IEnumerable<T> expected, IEnumerable<T> actual) =>
        Assert.Equal(expected.Select(item => item.ToString()).Order(StringComparer.Ordinal), actual.Select(item => item.ToString()).Order(StringComparer.Ordinal));

    private static ModelProgram WithOrderings(ModelProgram model) => model with
    {
        Keyword = "WHYNOT",
        Rules = model.Rules.ConvertAll(rule => rule.Variables.Where(variable => variable.Name is "X" or "Y" or "Z").ToList() is [.., var left, var right]
            ? new ModelRule(rule.Name, rule.Head, [.. rule.Body, new ModelComparison("<", left, right)])
            : rule),
    };

    private static object ValueOf(JsonNode value) => value?.GetValueKind() switch
    {
        null => null,
        JsonValueKind.True or JsonValueKind.False => (bool)value,
        JsonValueKind.Number => (double)value,
        _ when (string)value is "NaN" or "Infinity" or "-Infinity" =>
            double.Parse((string)value, CultureInfo.InvariantCulture),
        _ => (string)value,
    };

    private void ForAll(uint stream, int count, Action<Trial> assert) => ForAll(stream, count, model => model, assert);

    private void ForAll(uint stream, int count, Func<ModelProgram, ModelProgram> adapt, Action<Trial> assert)
    {
        using var database = new TestEngine(engine);
        foreach (var seed in ProgramGenerator.Seeds(stream + (engine == Engine.Postgres ? 100u : 0), count))
        {
            new ProgramGenerator(recursive, allTypes, computes).Select(adapt).Sample(model => assert(new Trial(model, database)), seed: seed, iter: 1, threads: 1, print: model => model.ToString());
        }
    }
}
