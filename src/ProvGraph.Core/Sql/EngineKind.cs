namespace ProvGraph.Core.Sql;

internal enum EngineKind
{
    Postgres,
    DuckDb,
}
