using MatchingService.Core;
using MatchingService.Tables.Import.Reading;
using MatchingService.Tables.Import.Words;

namespace MatchingService.Tables.Import.Detection;

/// <summary>Reads a sample of a sheet in each candidate's way, and compares what comes out. It takes a clear winner, and otherwise asks.</summary>
internal sealed class Weigher(Table table, SheetContext side)
{
    private const double ClearLead = 1.5;
    private const double Contending = 0.2;
    private const double Unbelievable = 0.05;
    private const int MostCandidates = 24;
    private const int MostAnswers = 8;

    private readonly Table sample = table.Sample();
    private readonly Dictionary<string, (double Weight, Lazy<string> Gist)> weighed = [];

    public Candidate Choose(List<Candidate> proposed)
    {
        var offered = proposed.FindAll(one => one.IsOnlyOffered);
        var candidates = proposed.Except(offered).OrderByDescending(one => one.Sign).DistinctBy(one => one.Answer).Take(MostCandidates).ToList();

        // No weight exceeds its sign, so most candidates need not be read at all.
        var best = candidates.Aggregate((leader, next) => next.Sign > WeightOf(leader) && WeightOf(next) > WeightOf(leader) ? next : leader);
        bool Differs(Candidate other) => Weigh(other).Gist.Value != Weigh(best).Gist.Value;
        bool IsClose(Candidate other) =>
            other != best && other.Sign > Candidate.Remote && ClearLead * other.Sign > WeightOf(best) && ClearLead * WeightOf(other) > WeightOf(best);
        var believable = candidates
            .Where(one => one == best || WeightOf(one) > Unbelievable * one.Sign)
            .OrderByDescending(WeightOf)
            .DistinctBy(one => Weigh(one).Gist.Value)
            .Take(MostAnswers);
        side.Proposal.Runners = offered.Concat(believable.Skip(1)).Select(one => (one.Answer, one.Label));
        side.Proposal.Contenders = believable
            .Skip(1)
            .Where(one => WeightOf(one) >= Contending * WeightOf(best))
            .Concat(offered)
            .Select(one => (one.Answer, one.Label));
        var joinsTimes = !best.IsGiven && best.Layout == Layout.Choices && offered.Count > 0 && TimeColumns.RepeatNumbers(best.Columns);
        if (!side.AwaitsAnswer && (best.Sign <= Candidate.Remote || joinsTimes || candidates.Where(IsClose).Any(Differs)))
        {
            side.Proposal.Ask(
                side.Field("Reading"),
                $"How does {side.Sheet.Title} hold the {side.Kind.Field}' preferences?",
                believable.Where(one => WeightOf(one) >= Unbelievable * WeightOf(best)).Concat(offered).Select(one => (one.Answer, one.Label))
            );
        }

        return best;
    }

    private double WeightOf(Candidate candidate) => Weigh(candidate).Weight;

    private (double Weight, Lazy<string> Gist) Weigh(Candidate candidate)
    {
        if (!weighed.TryGetValue(candidate.Answer, out var known))
        {
            var trial = side.OnTrial(lastRow: sample.Rows[^1].Number);
            SideDetector.Apply(candidate, sample, trial);
            var (sheet, log) = (new MappedSheet(trial.Sheet, trial.Proposal.ToMapping(), trial.Budget), new ImportLog());
            var read =
                sheet.Has(Mappings.RoleKind.Id) || sheet.Has(Mappings.RoleKind.Listed)
                    ? new SideReader(sheet, side.KnownOptions, trial.Budget, log).Read()
                    : null;
            var belief = read is null ? 0 : CellsUsed(sheet) * People(sheet, read) * Options(read, log.Faults.Total, candidate.Sign);
            weighed[candidate.Answer] = known = (candidate.Sign * belief, new(() => $"{trial.Proposal.IsOpen}{read?.Gist}"));
        }

        return known;
    }

    /// <summary>A form asks other things too, so unused cells count against a reading only so far.</summary>
    private static double CellsUsed(MappedSheet sheet)
    {
        var used = sheet.Rows.Sum(row => sheet.Columns.Count(column => !row[column.Index].IsBlank));
        return Between(0.3, (double)used / Math.Max(1, sheet.Rows.Sum(row => row.Filled.Count())));
    }

    /// <summary>Each row is somebody, whom the other files know if they know anyone, and who is not on the other side.</summary>
    private double People(MappedSheet sheet, RawSide read)
    {
        var owners = read.Lists.Select(list => list.Owner.Text).ToList();
        var kept = owners.Count == 0 ? 1 : (double)owners.DistinctBy(Ids.Key).Count() / owners.Count;
        var known = side.KnownOwners.IsEmpty || owners.Count == 0 ? 1 : side.KnownOwners.Covers(owners);
        var opposite = side.KnownOptions.Covers(owners.FindAll(id => !Numerals.IsOne(id)));

        // Only where all are first choices does a long table have so few rows.
        var hasARowEach =
            read.Layout == Layout.Long
            && read.Mentions.Count() < 1.2 * owners.Count
            && !sheet.IndexesOf(Mappings.RoleKind.Value).Any(value => sheet.Rows.Count(row => row[value].Text == "1") >= owners.Count);
        return kept * Between(0.3, known) * Between(0.2, 1 - opposite) * (hasARowEach ? 0.1 : 1);
    }

    /// <summary>The cells can be read, no list repeats itself, and what is listed exists or at least could.</summary>
    private double Options(RawSide read, long faults, double sign)
    {
        var mentions = read.Mentions.Select(cell => cell.Text).ToList();
        if (mentions.Count == 0)
        {
            return read.Layout == Layout.IdsOnly ? 1 : 0.01;
        }

        var repeats = read.Lists.Sum(list => list.Choices!.Count - list.Choices.DistinctBy(choice => choice.Option.Text).Count());
        var sound = (double)(mentions.Count - repeats) / (mentions.Count + faults);

        // The participants' file names them all, while the other files may name no team.
        var known = side.Kind == SideKind.Teams ? side.LikelyOptions : side.KnownOptions;

        // Few people among many teams share few, so there a heading's word stands.
        var least = sign >= Candidate.Worded ? 0.3 : 0;
        return sound
            * sound
            * (known.IsEmpty ? Between(least, CouldBeTeams(mentions) * ColumnsAgree(read)) : Between(0.05, Math.Pow(known.Covers(mentions), 2)));
    }

    /// <summary>There are several, people share them, and they are not called "score" or "yes".</summary>
    private static double CouldBeTeams(List<string> mentions)
    {
        var teams = mentions.Distinct().ToList();
        var odd = teams.Take(30).Average(team => TeamNames.IsUnlikely(team) ? 1.0 : 0);
        var areShared = mentions.Count < 8 || teams.Count < 0.8 * mentions.Count;
        return Between(0.1, 1 - odd) * (teams.Count > 1 ? 1 : 0.1) * (areShared ? 1 : 0.3);
    }

    /// <summary>What one person puts first, another puts second.</summary>
    private static double ColumnsAgree(RawSide read)
    {
        var cells = read.Layout is Layout.Choices or Layout.Ragged or Layout.Tiers ? read.Mentions.ToList() : [];
        var columnsWith = cells.DistinctBy(cell => (cell.Text, cell.Column)).CountBy(cell => cell.Text).ToDictionary();
        var isTelling = read.Lists.Count >= 5 && cells.DistinctBy(cell => cell.Column).Count() > 1;
        return isTelling ? Between(0.1, Math.Pow(cells.Average(cell => columnsWith[cell.Text] > 1 ? 1.0 : 0), 2)) : 1;
    }

    private static double Between(double floor, double share) => floor + ((1 - floor) * share);
}
