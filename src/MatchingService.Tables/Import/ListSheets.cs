using MatchingService.Core;
using MatchingService.Core.Instances;
using MatchingService.Tables.Sheets;

namespace MatchingService.Tables.Import;

/// <summary>Reads the two sheets that hold no preferences: the quotas, and an allocation.</summary>
internal static class ListSheets
{
    public static RawSide ReadQuotas(Sheet sheet, KnownIds elsewhere, ImportLog log)
    {
        var rows = sheet.Rows.Skip(Table.CountTitles(sheet.Rows)).ToList();

        // A first row that names a team of the other files is data with a wrong quota, and not a header.
        var first = rows[0].Filled.Select(cell => cell.Text).ToArray();
        var hasHeader = first.Skip(1).Any(Numbers.LooksLikeOne)
            ? first.Any(Table.IsHeading) && !elsewhere.Has(first[0])
            : first.Any(Table.IsHeading) || !elsewhere.Has(first[0]);
        var table = new Table(sheet, rows, hasHeader);
        var quota = OwnerColumns.FindQuota(table, table.Columns, log) ?? (table.Columns is [_, var second] ? second : null);
        var others = table.Columns.Where(column => column != quota).ToList();
        if (quota is null || others.Count == 0 || table.Rows.Count == 0)
        {
            throw log.Stop(sheet.File.Field, $"{sheet.Title} needs a row for each team, in columns headed \"team\" and \"quota\".");
        }

        var id = OwnerColumns.Likeliest(others.Where(column => column.NamesAnId || elsewhere.Fill(column)), elsewhere) ?? others[0];
        var name = others.Find(column => column != id && Vocabulary.NamesAName(column.Title));
        table.ReportTitles(log);
        table.ReportUnused(log, [id, name, quota]);
        if (hasHeader && !Vocabulary.NamesAQuota(quota.Title))
        {
            log.Warn(
                "quota-assumed",
                "Columns that were taken for the quotas although their heading does not say so",
                "Check that they hold seats.",
                $"{quota.Label} in {sheet.Title}"
            );
        }

        var lists = table.Rows.Select(row => new RawList(row[id.Index], null)
        {
            Quota = row[quota.Index],
            Name = name is null || row[name.Index].IsBlank ? null : row[name.Index].Text,
        });
        return new RawSide(table, Form.Quotas, [.. lists]) { IdColumn = id };
    }

    public static (RawSide Read, OrderedDictionary<string, string?> Places) ReadAllocation(
        Sheet sheet,
        IdBook participants,
        IdBook teams,
        ImportLog log
    )
    {
        var (table, who, where) = FindAllocationColumns(sheet, participants, teams, log);
        table.ReportTitles(log);

        // An export's own rank, order and names are no news.
        table.ReportUnused(
            log,
            [
                who,
                where,
                .. table.Columns.Where(column =>
                    Vocabulary.NamesAName(column.Title) || Vocabulary.Words(column.Title) is ["rank" or "order" or "basi" or "tag"]
                ),
            ]
        );
        var places = new OrderedDictionary<string, string?>();
        foreach (var row in table.Rows)
        {
            var cell = where is null ? row[who.Index + 1] : row[where.Index];
            var isUnplaced =
                cell.IsBlank
                || (
                    !teams.Declares(cell.Text)
                    && (Vocabulary.IsNoAnswer(cell.Text) || Ids.Key(cell.Text) is "unplaced" or "unassigned" or "unmatched")
                );
            var (participant, team) = (
                participants.Resolve(sheet, row[who.Index], teams),
                isUnplaced ? null : teams.Resolve(sheet, cell, participants)
            );
            if (participant is not null && !places.TryAdd(participant, team) && places[participant] != team)
            {
                log.Fault(sheet, cell, $"An earlier row places {Wording.Quote(participant)} elsewhere. Keep one row.");
            }
        }

        foreach (var missing in participants.DeclaredIds.Where(id => !places.ContainsKey(id)))
        {
            log.Warn(
                "not-in-allocation",
                "Participants who are not in the allocation, and count as unplaced",
                "Check that it is complete.",
                Wording.Quote(missing),
                missing
            );
        }

        return (new RawSide(table, Form.Allocation, []) { IdColumn = who }, places);
    }

    private static (Table Table, Column Who, Column? Where) FindAllocationColumns(Sheet sheet, IdBook participants, IdBook teams, ImportLog log)
    {
        bool IsData(Row row) => row.Filled.Any(cell => participants.Declares(cell.Text) || teams.Declares(cell.Text));
        var rows = sheet.Rows.Skip(Math.Min(Table.CountTitles(sheet.Rows), sheet.Rows.TakeWhile(row => !IsData(row)).Count())).ToList();
        var table = new Table(sheet, rows, hasHeader: !IsData(rows[0]));
        Column? Find(SideKind side, IdBook book, Column? taken) =>
            OwnerColumns.Likeliest(table.Columns.Where(column => column.Side == side), new KnownIds(book.DeclaredIds))
            ?? table.Columns.FirstOrDefault(column => column.Side == side)
            ?? table.Columns.FirstOrDefault(column => column != taken && column.Side is null && column.Sample.Any(book.Declares));

        var who = Find(SideKind.Participants, participants, taken: null);
        var holders = table
            .Columns.Where(column =>
                column != who
                && !Vocabulary.NamesAName(column.Title)
                && Vocabulary.Words(column.Title) is not ["rank" or "order"]
                && column.Sample.Count > 0
                && 2 * column.Sample.Count(teams.Declares) >= column.Sample.Count
            )
            .ToList();
        var outcomes = holders.FindAll(column =>
            Vocabulary.Words(column.Title).Any(word => word is "allocated" or "allocation" or "assigned" or "assignment" or "result" or "placed")
        );
        if ((outcomes.Count > 0 ? outcomes : holders) is [var one, var another, ..])
        {
            throw log.Stop(
                sheet,
                another.Heading,
                $"Both this column and {one.Label} hold teams. Head the right one \"allocated\", or delete the other."
            );
        }

        var where = outcomes.FirstOrDefault()
            ?? Find(SideKind.Teams, teams, who)
            ?? (table.Columns.Count == 2 ? table.Columns.First(column => column != who) : null);
        return who is not null && table.Rows.Count > 0 && (where is not null || table.Columns.Count == 1)
            ? (table, who, where)
            : throw log.Stop(sheet.File.Field, $"{sheet.Title} needs a row for each participant, in columns headed \"participant\" and \"team\".");
    }
}
