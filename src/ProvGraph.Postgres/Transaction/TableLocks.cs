using Npgsql;
using ProvGraph.Core.Compiler.SqlWriting;
using ProvGraph.Core.Model.Diagnostics;
using ProvGraph.Postgres.Catalog;

namespace ProvGraph.Postgres.Transaction;

/// <summary>
/// Locks the tables that a run reads, and makes sure that the snapshot is not older than what they hold.
/// <code>
/// other:  BEGIN; TRUNCATE t; INSERT INTO t VALUES (1);                      COMMIT;
/// we:                           BEGIN; (snapshot) SELECT * FROM t; (waits)          no rows
/// </code>
/// The snapshot does not see the new row, and the old ones are gone. It has to come first, as the catalog tells what to
/// lock. So we lock, and then check that nothing changed in between. If something did, we start again, this time with
/// <c>LOCK TABLE</c> ahead of the snapshot where the role may use it, which a grant on columns does not allow.
/// </summary>
internal sealed class TableLocks(ReadOnlyTransaction transaction)
{
    private const int MostRestarts = 20;

    private int _restarts;
    private bool _isLockRefused;

    /// <summary>
    /// Locks the tables, and runs the queries in the same round trip. Gives the results of those, or null if the
    /// transaction had to start again, in which case the catalog may say something else now.
    /// </summary>
    public List<List<string>>? TryHold(
        IReadOnlyList<CatalogTable> tables, SpellingSettings settings, IReadOnlyList<string> queries)
    {
        // Reading the others fails anyway, and with the right message.
        var readable = tables.Where(table => table.MayRead).ToList();
        var withParts = readable.FindAll(table => table.MayHaveParts);

        // Planning a query locks the partitions too, and their indexes, of which there may be many.
        var planned = withParts.Where(table => !CanLock(table))
            .Select(table => $"EXPLAIN (COSTS OFF) SELECT FROM {NameOf(table)}");
        var arePlain = readable.Count > 0 && readable.TrueForAll(table => table.StandsAlone);
        var check = arePlain ? LockSql.Touched(readable.Select(table => table.Oid)) : LockSql.Redefined;
        var outcome = transaction.TryUnder(
            settings, [.. Lock(withParts), .. planned, Locking(readable, check), .. queries], IsWorthRestarting);
        var changed = outcome.Error is null
            ? outcome.Results[^(queries.Count + 1)].FirstOrDefault()
            : tables[0].Description;
        if (arePlain && changed is not null && outcome.Error is null)
        {
            changed = transaction.Session.RunBatch([LockSql.Redefined])[0].FirstOrDefault();
        }

        if (changed is null)
        {
            return outcome.Results[^queries.Count..];
        }

        Restart(readable, changed, outcome.Error);
        return null;
    }

    /// <summary>Checks the tables that were locked only as a query ran, which are those that functions read.</summary>
    public void CheckLateLocks()
    {
        if (transaction.Session.RunBatch([LockSql.Reloaded])[0] is [var table, ..])
        {
            throw Errors.TableChanged(table).ToException();
        }
    }

    private static string NameOf(CatalogTable table) =>
        SqlDialect.Finish($"{SqlDialect.Quote(table.Schema)}.{SqlDialect.Quote(table.Name)}");

    // Parsing a query locks what it names and what lies under its views and policies, though these parts never run.
    private static string Locking(List<CatalogTable> tables, string query)
    {
        var mentions = tables.Select((table, number) => $"t{number} AS (SELECT FROM {NameOf(table)})");
        return tables.Count == 0 ? query : $"WITH {string.Join(", ", mentions)}\n{query}";
    }

    private bool CanLock(CatalogTable table) => table.MayLock && !_isLockRefused && !transaction.HasReadRows;

    private string[] Lock(List<CatalogTable> tables) =>
        tables.FindAll(CanLock) is [_, ..] lockable
            ? [$"LOCK TABLE {string.Join(", ", lockable.Select(NameOf))} IN ACCESS SHARE MODE"]
            : [];

    // LOCK also wants rights on whole tables under a view, and in version 12 on each partition.
    private bool IsWorthRestarting(PostgresException error) => error.SqlState switch
    {
        PostgresErrorCodes.InsufficientPrivilege => !_isLockRefused && !transaction.HasReadRows,
        PostgresErrorCodes.UndefinedTable or PostgresErrorCodes.InvalidSchemaName => true,
        PostgresErrorCodes.DeadlockDetected => true,
        _ => false,
    };

    private void Restart(List<CatalogTable> tables, string changed, PostgresException? error)
    {
        do
        {
            if (transaction.HasReadRows || ++_restarts > MostRestarts)
            {
                var failure = error is null
                    ? Errors.TableChanged(changed)
                    : Errors.PostgresFailed(error.MessageText, error.SqlState);
                throw failure.ToException();
            }

            _isLockRefused |= error?.SqlState == PostgresErrorCodes.InsufficientPrivilege;
            error = transaction.TryRestart(error is null ? Lock(tables) : [], IsWorthRestarting);
        }
        while (error is not null);
    }
}
