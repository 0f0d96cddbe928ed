using System.Text;
using ProvGraph.Core.Compiler.SqlWriting;
using ProvGraph.Core.Explaining.Running;
using ProvGraph.Core.Model.Catalog;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.DuckDb.Engine;
using ProvGraph.Files.Storage;

namespace ProvGraph.DuckDb;

/// <summary>The embedded engine: in memory, or on a database file that it cannot change.</summary>
internal sealed class DuckDbEngine : IEngine, IScratchSpace
{
    private readonly PrivateFolder? _spill;
    private readonly DuckDbSession _session;
    private DuckDbSqlCatalog? _sqlCatalog;
    private int _temporaryTables;

    private DuckDbEngine(DuckDbSession session, PrivateFolder? spill, bool hasFile)
    {
        _session = session;
        _spill = spill;
        Catalog = new DuckDbCatalog(this, hasFile);
    }

    public EngineKind Kind => EngineKind.DuckDb;

    public ICatalog Catalog { get; }

    public IScratchSpace Scratch => this;

    public ScannedFiles ScannedFiles => _session.ScannedFiles;

    /// <summary>Null without a database file.</summary>
    public FileMacros? Macros { get; private set; }

    /// <param name="databaseFile">Null for an empty database in memory.</param>
    public static DuckDbEngine Open(string? databaseFile, CancellationToken cancellation)
    {
        var spill = PrivateFolder.TryCreate();
        DuckDbSession? session = null;
        try
        {
            session = new DuckDbSession(databaseFile, spill?.Path, cancellation);

            // Both default to the user's locale. They belong to ICU, which DuckDB.NET builds in on every system.
            session.Execute("SET TimeZone = 'UTC'; SET Calendar = 'gregorian'");
            var engine = new DuckDbEngine(session, spill, hasFile: databaseFile is not null);
            engine.Macros = databaseFile is null ? null : FileMacros.Hide(engine, session);
            return engine;
        }
        catch
        {
            session?.Dispose();
            spill?.Dispose();
            throw;
        }
    }

    public ISqlCatalog OpenForSql()
    {
        // As in DuckDB's own shell, a query's rows come in the order that it gives them.
        _session.Execute("SET preserve_insertion_order = true");
        return _sqlCatalog ??= new DuckDbSqlCatalog(this, _session);
    }

    public IRowCursor Query(string sql) => new DuckDbCursor(_session, sql);

    // There is no transaction for a failure to spoil.
    public bool TryRun(Action work, TimeSpan? limit = null)
    {
        try
        {
            work();
            return true;
        }
        catch (DiagnosticException)
        {
            return false;
        }
    }

    public string DefinitionQuery(EngineTable table) => DuckDbDefinitionSql.Of(table);

    public EngineTable Store(string sql) => Store(sql, out _);

    public EngineTable Store(string sql, out long rows)
    {
        var table = NextTable();
        rows = _session.Execute($"CREATE TEMP TABLE {table.Path[^1]} AS {sql}");
        return table;
    }

    public EngineTable Store(IRowCursor rows, int columns) =>
        Store(rows, [.. Enumerable.Range(0, columns).Select(column => ($"c{column}", "VARCHAR"))]);

    /// <summary>Stores the rows, cast to these SQL types.</summary>
    public EngineTable Store(IRowCursor rows, IReadOnlyList<(string Name, string Type)> columns)
    {
        var table = NextTable();
        var definitions = columns.Select(column => $"{DuckDbSql.Name(column.Name)} {column.Type}");
        _session.Execute($"CREATE TEMP TABLE {table.Path[^1]} ({string.Join(", ", definitions)})");
        TableAppender.Append(_session, table, rows, columns.Count);
        return table;
    }

    public EngineTable View(string sql)
    {
        var view = NextTable();
        _session.Execute($"CREATE TEMP VIEW {view.Path[^1]} AS {sql}");
        return view;
    }

    public bool HasMoreRowsThan(EngineTable table, long limit) =>
        _session.Execute($"SELECT count(*) FROM (SELECT 1 FROM {DuckDbSql.Name(table)} LIMIT {limit + 1})") > limit;

    // Equal rows have equal hashes. Two that only collide count as a repeat, which errs on the safe side.
    // Sorting the hashes takes half the memory that counting the distinct ones does.
    public bool SurelyHasNoRepeats(EngineTable table) =>
        _session.Execute($"""
            WITH hashes AS (SELECT hash(*COLUMNS(*)) AS own FROM {DuckDbSql.Name(table)})
            SELECT count(*) FROM (SELECT own, lag(own) OVER (ORDER BY own) AS previous FROM hashes) WHERE own = previous
            """) == 0;

    public void Insert(EngineTable rows, EngineTable into) =>
        _session.Execute($"INSERT INTO {DuckDbSql.Name(into)} SELECT * FROM {DuckDbSql.Name(rows)}");

    public void Drop(EngineTable table) => _session.Execute($"DROP TABLE {DuckDbSql.Name(table)}");

    /// <summary>The columns of a table or a query.</summary>
    public IEnumerable<TableColumn> Describe(string source) =>
        Rows($"DESCRIBE {source}", 3).Select(row => DuckDbTypes.Column(row[0], row[1], nullable: row[2] != "NO"));

    /// <summary>The first columns of a small result, with NULL as the empty text.</summary>
    public List<string[]> Rows(string sql, int columns)
    {
        using var cursor = Query(sql);
        var rows = new List<string[]>();
        while (cursor.Read())
        {
            rows.Add(
                [.. Enumerable.Range(0, columns)
                    .Select(column => cursor.TryGetText(column, out var text) ? Encoding.UTF8.GetString(text) : "")]);
        }

        return rows;
    }

    public void Dispose()
    {
        _session.Dispose();
        _spill?.Dispose();
    }

    private EngineTable NextTable() => new(["temp", "main", $"provgraph_{++_temporaryTables}"]);
}
