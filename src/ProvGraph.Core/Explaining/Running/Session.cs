using System.Globalization;
using System.Numerics;
using System.Text;
using ProvGraph.Core.Compiler.Algebra;
using ProvGraph.Core.Compiler.Rewriting;
using ProvGraph.Core.Compiler.Rewriting.Domains;
using ProvGraph.Core.Compiler.SqlWriting;
using ProvGraph.Core.Explaining.Why;
using ProvGraph.Core.Model.Catalog;
using ProvGraph.Core.Model.Datalog;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Core.Model.Values;

namespace ProvGraph.Core.Explaining.Running;

/// <summary>Takes a row of interned values, which is valid during the call.</summary>
internal delegate void RowHandler(ReadOnlySpan<int> row);

/// <summary>A relation to fetch, and where its rows go.</summary>
internal sealed record Request(Selection? Rows, RowHandler Handler);

/// <summary>
/// Runs the plans of one program on one engine. A copy made by <c>with</c> has other limits, and shares the values,
/// the plans and the temporary tables.
/// </summary>
internal sealed record Session
{
    // Where what they share is in tables anyway, short statements spare the engine a deep query.
    private const int PartsPerStatementWithScratch = 32;

    private readonly IEngine _engine;
    private readonly SqlDialect _dialect;
    private readonly ScratchTables _scratch;
    private readonly TableExcerpts? _excerpts;

    public Session(IEngine engine, WorkLog log, CancellationToken cancellation)
    {
        _engine = engine;
        _dialect = engine.Dialect;
        Log = log;
        Cancellation = cancellation;
        Plans = new PlanGraph(Values);
        Loader = new StoredRowsLoader(Plans, isStandalone: false);
        _scratch = new ScratchTables(engine.Scratch, _dialect, Plans, log);
        _excerpts = engine.Scratch is null ? null : new TableExcerpts(Plans, _scratch);
    }

    public IEngine Engine => _engine;

    public ValueTable Values { get; } = new();

    public PlanGraph Plans { get; }

    public StoredRowsLoader Loader { get; init; }

    public StoredRows Stored => Loader.Stored;

    public WorkLog Log { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The most rows that a recursion may give. It has to end before any derivation can be counted.</summary>
    public long? MostRecursiveRows { get; init; }

    /// <summary>The same for a recursion that computes values, where no other limit is set. It may never end.</summary>
    public long? MostComputedRows { get; init; } = ExplainOptions.DefaultMaxDerivations;

    /// <summary>Set where closures are to be counted before they are computed.</summary>
    public ClosureLimit? ClosureLimit { get; init; }

    /// <summary>
    /// Whether a query that has passed a limit is read to its end, as cancelling ends the transaction.
    /// </summary>
    public bool OutlivesLimits { get; init; }

    /// <inheritdoc cref="ExplainOptions.MostRowsOfSmallTable"/>
    public long MostRowsOfSmallTable { get; init; } = new ExplainOptions().MostRowsOfSmallTable;

    /// <summary>Begins a stage unless the run is to stop, as a large program takes seconds to compile.</summary>
    public void Enter(string stage)
    {
        Cancellation.ThrowIfCancellationRequested();
        Log.Enter(stage);
    }

    /// <summary>Runs the rewrites as far as the one that gives a <typeparamref name="T"/>, and times each.</summary>
    public T Rewrite<T>(CheckedProgram program, Question question, DomainMode domains)
        where T : IStageOutput
    {
        void StartTiming(Stage stage) => Enter(stage.ToString().ToLowerInvariant());

        foreach (var output in Rewriter.Stages(program, question, domains, StartTiming))
        {
            if (output is AnnotatedProgram annotated)
            {
                _excerpts?.Expect(annotated);
            }

            if (output is T wanted)
            {
                return wanted;
            }
        }

        throw UnknownForm.Of(typeof(T));
    }

    /// <summary>Readies the stored rows that the stratum reads, so that it can be translated.</summary>
    public void LoadFor(Stratum stratum)
    {
        Loader.LoadFor(stratum);
        _excerpts?.StoreFor(stratum, Stored, MostRowsOfSmallTable);
    }

    public long? MostRowsOf(Stratum recursion) =>
        MostRecursiveRows ?? (recursion.ComputesValues ? MostComputedRows : null);

    /// <summary>Rows that an earlier statement gave, as an input for the next.</summary>
    public Selection? Given(RowSet rows, Relation relation) =>
        Plans.Rows(rows, relation.Types, Names.Numbered(relation), isGiven: true);

    /// <param name="most">If given, at most one row more is fetched, which tells that there are too many.</param>
    public RowSet FetchSet(Selection? selection, int width, long? most = null)
    {
        var rows = new RowSet(width);
        var limited = selection is not null && most is { } limit ? Plans.Limit(selection, limit + 1) : selection;
        RowHandler add = selection is { IsSet: true } ? row => rows.AddToBatch(row, out _) : row => rows.Add(row);
        Fetch([new Request(limited, add)]);
        return rows;
    }

    /// <summary>
    /// The same few rows on every run. DuckDB reads in no fixed order, but finds the least rows quickly.
    /// </summary>
    public Selection FirstRows(Selection rows, int count) =>
        _engine.Kind == EngineKind.DuckDb && rows.Varying.Count > 0
            ? Plans.Least(rows, groupColumns: [], count)
            : Plans.Limit(rows, count);

    /// <summary>The few rows of a statement that was not written from a plan.</summary>
    public List<string?[]> FetchTexts(string sql, int columns)
    {
        Log.Enter("query");
        Log.Statements++;
        using var timing = Log.Time(sql);
        using var cursor = _engine.Query(sql);
        string? TextAt(int column) => cursor.TryGetText(column, out var text) ? Encoding.UTF8.GetString(text) : null;

        var rows = new List<string?[]>();
        while (cursor.Read())
        {
            rows.Add([.. Enumerable.Range(0, columns).Select(TextAt)]);
        }

        return rows;
    }

    public BigInteger FetchCount(Selection? selection)
    {
        var count = BigInteger.Zero;
        var total = selection is null ? null : Plans.Count(selection);
        Fetch([new Request(total, row => count += Values.IntegerOf(row[0]))]);
        return count;
    }

    /// <summary>Fetches the relations together, so that what they share is computed once, in any order.</summary>
    public void Fetch(IEnumerable<Request> requests)
    {
        Cancellation.ThrowIfCancellationRequested();
        var wanted = requests.Where(request => request.Rows is not null).ToList();
        var parts = PartsOf(RecursionChecks(wanted.Select(request => request.Rows!)).Concat(wanted));
        Log.Enter("query");
        _scratch.StoreShared(parts.ConvertAll(part => part.Plan));
        RunInStatements(parts);
        _scratch.DropShortLived();
        Log.Enter("graph");
    }

    /// <summary>
    /// Stores one round of a recursion, on an engine that has room for it: for each relation, the rows that are new.
    /// </summary>
    /// <param name="tableOf">The table of a relation's rows so far, if it has any.</param>
    public List<FilledTable> StoreRound(IReadOnlyList<DerivedRows> round, Func<Relation, EngineTable?> tableOf)
    {
        Cancellation.ThrowIfCancellationRequested();
        var checks = PartsOf(RecursionChecks(round.Select(derived => derived.Rows)));
        var outputs = round.Select(derived => Plans.PlanOf(derived.Rows)).ToList();
        FilledTable Store(DerivedRows derived, Plan plan) =>
            _scratch.StoreNewRows(plan, derived.Relation.Types, except: tableOf(derived.Relation));

        // The next round reads the lasting inputs again, so they count as shared.
        Log.Enter("query");
        _scratch.StoreShared([.. outputs, .. checks.Select(part => part.Plan), .. _scratch.LastingInputsOf(outputs)]);
        RunInStatements(checks);
        var tables = round.Zip(outputs, Store).ToList();
        _scratch.DropShortLived();
        return tables;
    }

    /// <summary>What has to be asked of the engine. A request for a row of constants is answered here.</summary>
    private List<Part> PartsOf(IEnumerable<Request> requests)
    {
        var parts = new List<Part>();
        foreach (var (selection, handler) in requests)
        {
            // Constant columns are filled in here, and never travel.
            int[] row = [.. selection!.Columns.Select(column => column is Fixed own ? Values.Intern(own.Value) : 0)];
            var varying = selection.Varying;
            if (selection is { Source: null, Where.Count: 0 } && varying.Count == 0)
            {
                handler(row);
                continue;
            }

            var types = selection.Columns.Select(column => column.Type).ToList();
            var reader = new ValueReader(Values, types, [.. varying], row);
            parts.Add(new Part(Plans.PlanOf(selection.Project(varying)), reader, handler));
        }

        return parts;
    }

    private void RunInStatements(List<Part> parts)
    {
        IEnumerable<IReadOnlyList<Part>> statements = _engine.Scratch is null
            ? StatementSplitter.Split(parts, part => part.Plan)
            : parts.Chunk(PartsPerStatementWithScratch);
        foreach (var statement in statements)
        {
            Run(statement);
        }
    }

    /// <summary>For each recursion below the rows, a request that refuses the result if it has been cut off.</summary>
    private IEnumerable<Request> RecursionChecks(IEnumerable<Selection> wanted)
    {
        // Also below stored plans: an earlier statement may have stored them and then been refused.
        var outputs = wanted.Select(selection => selection.Source).OfType<Plan>();
        foreach (var plan in Components.Reachable(outputs, plan => plan.Operator.Inputs))
        {
            if (plan.Operator is Limit { Stopped: { } stop })
            {
                var end = new Selection(plan, Columns: [], stop.Where, Keys: [], plan.Names);
                yield return new Request(
                    end, _ => throw Errors.RecursionDoesNotEnd(stop.MostRounds, stop.LongestText).ToException());
            }

            if (plan.Operator is Limit { IsGuard: true, Count: var cut })
            {
                yield return new Request(Plans.CountOf(plan), row =>
                {
                    if (Values.IntegerOf(row[0]) >= cut)
                    {
                        throw Errors.RecursionTooLarge(cut - 1).ToException();
                    }
                });
            }
        }
    }

    private void Run(IReadOnlyList<Part> parts)
    {
        Enter("sql");
        List<Plan> plans = [.. parts.Select(part => part.Plan)];
        var sql = SqlWriter.ForFetching(_dialect, Values, _scratch.Tables, plans);
        var isNumbered = SqlWriter.NumbersRows(plans);
        Log.Enter("query");
        Log.Statements++;
        using var timing = Log.Time(sql);
        using var cursor = _engine.Query(sql);
        try
        {
            while (cursor.Read())
            {
                var part = parts[isNumbered ? PartNumberAt(cursor) : 0];
                part.Handler(part.Reader.Read(cursor, firstColumn: isNumbered ? 1 : 0));
                Log.RowsFetched++;
            }
        }
        catch (DiagnosticException refusal) when (OutlivesLimits && refusal.Severity == Severity.LimitPassed)
        {
            while (cursor.Read())
            {
                Log.RowsFetched++;
            }

            throw;
        }
    }

    private static int PartNumberAt(IRowCursor cursor)
    {
        cursor.TryGetText(0, out var digits);
        return digits.Length == 1 ? digits[0] - '0' : int.Parse(digits, CultureInfo.InvariantCulture);
    }

    /// <summary>One relation's share of a statement.</summary>
    private sealed record Part(Plan Plan, ValueReader Reader, RowHandler Handler);
}
