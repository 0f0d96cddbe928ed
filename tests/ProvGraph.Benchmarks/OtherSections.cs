using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using ProvGraph.Tests.Support;

namespace ProvGraph.Benchmarks;

internal static class OtherSections
{
    private const string Large = "coauthors 1250000";
    private const string Medium = "coauthors 125000";
    private const string Orders = "orders 1";
    private const string Reach = "Reach(X, Y) :- dblp(X, Y).\nReach(X, Y) :- Reach(X, Z), dblp(Z, Y).\n";

    public static void Programs(Bench bench)
    {
        Bench.Header("Program", "Derivations", "sql", "SQL bytes", "PostgreSQL", "DuckDB");
        (string Name, string Text, string Question, long Derivations)[] programs =
        [
            ("trains", File.ReadAllText(Repository.PathOf("samples", "trains", "trains.dl")), null, 6),
            ("a chain of 100 rules", LargePrograms.Chain(100), "WHY Q(0, Y)", 100),
            ("a chain of 200 rules", LargePrograms.Chain(200), "WHY Q(0, Y)", 200),
            ("a chain of 200 rules, why not", LargePrograms.Chain(200), "WHYNOT Q(0, 0)", 1192),
            ("200 rules for one predicate", LargePrograms.Alternatives(200), "WHY Q(0, Y)", 200),
            ("15 layers", LargePrograms.Layers(15), "WHY Q(0, Y)", 43),
            ("30 layers", LargePrograms.Layers(30), "WHY Q(0, Y)", 88),
            ("30 layers, why not", LargePrograms.Layers(30), "WHYNOT Q(0, 0)", 517),
            ("100,000 facts", LargePrograms.Facts(100_000), "WHY Q(X, Y)", 99_999),
            ("a path of 5,000 steps", LargePrograms.Reachability(5_000), "WHY Q(0, 5000)", 5_000),
        ];
        foreach (var (name, text, question, derivations) in programs)
        {
            string[] arguments = [bench.Save("program.dl", text), .. question is null ? [] : new[] { question }];
            var explain = bench.OnBoth("postgres", ["explain", .. arguments, "--format", "dot"]);
            var sql = bench.OnBoth("postgres", ["sql", .. arguments])[0];
            Bench.Expect(derivations, GraphSize.Of(explain).Derivations, $"derivations of {name}");
            var times = Command.Race(bench.Runs, [sql, .. explain]);
            Bench.Row(name, $"{derivations:N0}", times[0], $"{sql.Output().Length:N0}", times[1], times[2]);
        }
    }

    public static void Refusals(Bench bench)
    {
        Bench.Header("Question, refused with exit 4", "PostgreSQL", "MB", "DuckDB", "MB");
        (string Workload, string Data, string Question)[] questions =
        [
            ("ordpriority-why-y", Orders, "WHYNOT ordPriority(X, '1-URGENT')"),
            ("only2hop-why-x", Medium, "WHYNOT only2hop('Author 0', Y)"),
            ("only2hop-why-x", Medium, "WHYNOT only2hop(X, Y)"),
        ];
        foreach (var (workload, data, question) in questions)
        {
            Race(bench, $"`{question}`", [.. bench.OnBoth(data, "explain", new Workload(workload).Program, question).Select(command => command with { ExitCode = 4 })]);
        }
    }

    public static void Summaries(Bench bench)
    {
        static string Distinct(string table, string columns) => string.Join(" * ", columns.Split(' ').Select(column => $"(SELECT count(*)::numeric FROM (SELECT DISTINCT {column} FROM {table}) v)"));
        const string Customer = "c_custkey c_address c_nationkey c_phone c_acctbal c_mktsegment c_comment";
        const string Order = "o_orderkey o_orderstatus o_totalprice o_orderdate o_clerk o_shippriority o_comment";
        const string Line = "l_partkey l_suppkey l_linenumber l_quantity l_extendedprice l_tax l_returnflag l_linestatus l_shipdate l_commitdate l_receiptdate l_shipinstruct l_shipmode l_comment";

        // Each total is the product of the ranges, and a key's range is that of the column that it refers to.
        (string Workload, string Data, string Question, string Total)[] questions =
        [
            ("only2hop-whynot-x", Large, "only2hop('Author 0', Y)", "1178299837176"),
            ("ordpriority-why-y", Orders, "ordPriority('Customer120000', '1-URGENT')", $"{Distinct("customer", Customer)} * {Distinct("orders", Order)}"),
            ("orddisc-why-xy", Orders, "ordDisc('Customer120000', 0)",
                $"{Distinct("customer", Customer)} * {Distinct("orders", $"{Order} o_orderpriority")} * {Distinct("lineitem", Line)}"),
            ("partnotasia-why-x", Orders, "partNotAsia('Part0')",
                $"{Distinct("part", "p_partkey p_mfgr p_brand p_type p_size p_container p_retailprice p_comment")} * {Distinct("partsupp", "ps_availqty ps_supplycost ps_comment")}"
                + $" * {Distinct("supplier", "s_suppkey s_name s_address s_phone s_acctbal s_comment")} * {Distinct("nation", "n_nationkey n_name n_regionkey n_comment")}"),
        ];
        Bench.Header("Summary", "Failed derivations", "PostgreSQL", "MB", "DuckDB", "MB");
        foreach (var (workload, data, question, total) in questions)
        {
            var commands = bench.OnBoth(data, "summarize", new Workload(workload).Program, question, "--format", "json");
            var expected = BigInteger.Parse(bench.Sql(data, $"SELECT {total}"), CultureInfo.InvariantCulture);
            Array.ForEach(commands, command => Bench.Expect($"{expected}", (string)JsonNode.Parse(command.Output())["total"], $"total of {question}"));
            Race(bench, $"`{question}` | {expected:E2}", commands);
        }

        Console.WriteLine();
        var closest = new Workload("only2hop-whynot-xy");
        AgainstFloor(bench, "`only2hop-whynot-xy` with `--top 5`", bench.Psql(Large, "-f", closest.Floor), closest.Explain(bench, Large, "--top", "5"), 5);
    }

    public static void Recursion(Bench bench)
    {
        const string Reachable = "WITH RECURSIVE r(a) AS (SELECT coauthor FROM dblp WHERE author = 'Author 0' UNION SELECT coauthor FROM r JOIN dblp ON author = a) SELECT a FROM r";
        var program = bench.Save("reach.dl", Reach);
        var floor = bench.Psql(Medium, "-c", Reachable);
        Command[] Why(string atom) => bench.OnBoth(Medium, "why", program, atom, "--top", "1", "--format", "dot");

        AgainstFloor(bench, "`Reach('Author 0', Y)` with `--top 1`", floor, Why("Reach('Author 0', Y)"), floor.Lines().LongCount());
        var steps = bench.Number(Medium, """
            WITH RECURSIVE r(a, n) AS (SELECT 'Author 0', 0 UNION SELECT coauthor, n + 1 FROM r JOIN dblp ON author = a WHERE n < 6) SELECT min(n) FROM r WHERE a = 'Author 77590'
            """);
        AgainstFloor(bench, "`Reach('Author 0', 'Author 77590')` with `--top 1`", floor, Why("Reach('Author 0', 'Author 77590')"), steps, withHeader: false);
    }

    /// <summary>One end of a closure of 9 million pairs, from each side, and recursions that pass the limit.</summary>
    public static void Closures(Bench bench)
    {
        const string Small = "coauthors 5000";
        var program = bench.Save("reach.dl", Reach);
        Bench.Header("Question", "PostgreSQL", "MB", "DuckDB", "MB");
        foreach (var question in new[] { "Reach('Author 0', Y)", "Reach(X, 'Author 0')" })
        {
            var commands = bench.OnBoth(Small, "why", program, question, "--top", "1", "--format", "dot");
            Race(bench, $"`{question}` with `--top 1`: {GraphSize.Of(commands).Derivations:N0} derivations", commands);
        }

        const string Exit = "Reach(X, Y) :- dblp(X, Y).\n";
        const string Lengths = "Far(X, Y, 1) :- dblp(X, Y).\nFar(X, Y, M) :- Far(X, Z, N), dblp(Z, Y), M = N + 1.\n";
        const string Generations = "Same(X, Y) :- dblp(P, X), dblp(P, Y).\nSame(X, Y) :- dblp(P, X), Same(P, Q), dblp(Q, Y).\n";
        (string Shape, string Rules, string Verb, string Question)[] refused =
        [
            ("linear", Reach, "why", "Reach(X, Y)"),
            ("linear", Reach, "why", "Reach(X, 'Author 0')"),
            ("linear", Reach, "whynot", "Reach(X, Y)"),
            ("linear", Reach, "summarize", "Reach(X, Y)"),
            ("linear with `X != Y`", Exit + "Reach(X, Y) :- Reach(X, Z), dblp(Z, Y), X != Y.\n", "why", "Reach(X, Y)"),
            ("`Reach(X, Z), Reach(Z, Y)`", Exit + "Reach(X, Y) :- Reach(X, Z), Reach(Z, Y).\n", "why", "Reach(X, Y)"),
            ("`Reach(X, Z), Reach(Y, Z)`", Exit + "Reach(X, Y) :- Reach(X, Z), Reach(Y, Z).\n", "why", "Reach(X, Y)"),
            ("path lengths around cycles", Lengths, "why", "Far('Author 0', Y, N)"),
            ("same generation", Generations, "why", "Same(X, Y)"),
        ];
        Console.WriteLine();
        Bench.Header("Recursion, refused with exit 4", "PostgreSQL", "MB", "DuckDB", "MB");
        foreach (var (shape, rules, verb, question) in refused)
        {
            var commands = bench.OnBoth(Small, verb, bench.Save("refused.dl", rules), question);
            Race(bench, $"{shape}: `{verb} {question}`", [.. commands.Select(own => own with { ExitCode = 4 })]);
        }
    }

    public static void Files(Bench bench)
    {
        var csv = bench.Export(Large, "SELECT * FROM dblp", "dblp.csv");
        var workload = new Workload("only2hop-why-x");
        var explain = new Command(bench.Tool, ["explain", workload.Program, "--data", csv, "--format", "dot"]);
        Bench.Expect(bench.Psql(Large, "-f", workload.Floor).Lines().LongCount(), GraphSize.Of([explain]).Derivations, "derivations from the file");
        var load = Enumerable.Range(0, bench.Runs).Select(_ =>
        {
            var watch = System.Diagnostics.Stopwatch.StartNew();
            Bench.OnDuckDb(":memory:", $"CREATE TABLE dblp AS FROM read_csv('{csv}')");
            return new Measure(watch.Elapsed.TotalSeconds, 0);
        }).OrderBy(measure => measure.Seconds).ElementAt(bench.Runs / 2);
        var time = Command.Race(bench.Runs, explain)[0];
        Bench.Header("CSV of 6.9 million rows", "DuckDB's own load", "Load and answer", "Ratio", "MB");
        Bench.Row(workload.Name, load, time, $"{time.Seconds / load.Seconds:F2}", time.Megabytes);
    }

    private static void Race(Bench bench, string name, Command[] commands)
    {
        var times = Command.Race(bench.Runs, commands);
        Bench.Row(name, times[0], times[0].Megabytes, times[1], times[1].Megabytes);
    }

    private static void AgainstFloor(Bench bench, string name, Command floor, Command[] commands, long derivations, bool withHeader = true)
    {
        Bench.Expect(derivations, GraphSize.Of(commands).Derivations, $"derivations of {name}");
        var times = Command.Race(bench.Runs, [floor, .. commands]);
        if (withHeader)
        {
            Bench.Header("Question", "Derivations", "Floor", "PostgreSQL", "Ratio", "DuckDB", "Ratio");
        }

        Bench.Row(name, $"{derivations:N0}", times[0], times[1], $"{times[1].Seconds / times[0].Seconds:F2}", times[2], $"{times[2].Seconds / times[0].Seconds:F2}");
    }
}
