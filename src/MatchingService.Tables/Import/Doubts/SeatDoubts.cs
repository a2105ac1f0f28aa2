using MatchingService.Core;
using MatchingService.Tables.Import.Mappings;
using MatchingService.Tables.Import.Words;

namespace MatchingService.Tables.Import.Doubts;

/// <summary>Whether the right columns limit the teams. A wrong one passes every check of the allocation.</summary>
internal static class SeatDoubts
{
    public static Suspicion? AboutQuota(Inspection seen)
    {
        var numbers =
            seen.File == Form.Participants ? [] : seen.Unused.FindAll(column => column.HoldsWholeNumbers && !column.Heading.Has(Meaning.Minimum));
        var headed = numbers.FindAll(column => column.Heading.NamesAQuota);
        var quota = seen.With(RoleKind.Quota).FirstOrDefault();
        var rival = headed.Find(column => column.Heading.SurelyNamesAQuota || quota?.Heading.SurelyNamesAQuota != true);
        var finding = quota switch
        {
            null when rival is not null && seen.Request.Teams[0].Quota is null => $"{rival.Label} seems to hold seats, but the teams have no quotas",
            null => null,
            _ when rival is not null && !rival.Values.SequenceEqual(quota.Values) =>
                $"{quota.Label} was taken for the seats, but {rival.Label} fits as well",
            { Heading.NamesAQuota: false } when quota.Heading.Text.Length > 0 || numbers.Count > 0 =>
                $"{quota.Label} was taken for the seats, but nothing says that it is",
            _ => null,
        };
        return finding is null
            ? null
            : new Suspicion(
                DoubtCodes.Quota,
                $"In {seen.Title}, {finding}.",
                [
                    .. headed.Union(numbers).Take(5).Select(column => ($"the seats are in {column.Label}", seen.Giving(RoleKind.Quota, [column]))),
                    ("it has no quotas", seen.Giving(RoleKind.Quota, [])),
                ]
            );
    }

    public static Suspicion? AboutCap(Inspection seen)
    {
        if (seen.With(RoleKind.Cap) is not [var cap])
        {
            return null;
        }

        var caps = new KnownIds(cap.Values);
        var rivals = seen.Unused.FindAll(column =>
            column.Share(caps.Has) >= 0.5
            && !column.Values.SequenceEqual(cap.Values)
            && (!column.HoldsWholeNumbers || column.Heading.Has(Meaning.Supervisor | Meaning.Region))
        );
        return rivals.Count == 0
            ? null
            : new Suspicion(
                DoubtCodes.Cap,
                $"In {seen.Title}, each team's cap was taken from {cap.Label}, but {rivals[0].Label} names caps too.",
                [
                    .. rivals.Take(3).Select(column => ($"the caps are in {column.Label}", seen.Giving(RoleKind.Cap, [column]))),
                    ($"a team counts against both, which only {Mechanism.BestFitName} takes", seen.Giving(RoleKind.Cap, [cap, rivals[0]])),
                ]
            );
    }
}
