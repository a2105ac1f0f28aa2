using MatchingService.Api.Requests;
using MatchingService.Core;
using MatchingService.Tables.Import;
using MatchingService.Tables.Import.Mappings;

namespace MatchingService.Api.Spreadsheets;

/// <summary>A request made from files, and how they were read.</summary>
internal sealed record ImportResult
{
    /// <summary>Ready for /matchings, /runs or /comparisons or, when it has an allocation, for /verifications.</summary>
    public required ImportedRequest Instance { get; init; }

    /// <summary>One for each file or sheet that was used.</summary>
    public required IReadOnlyList<FileReport> Files { get; init; }

    /// <summary>Whatever was left out, replaced or assumed.</summary>
    public required IReadOnlyList<DataWarning> Warnings { get; init; }

    /// <summary>How the files were read. Sent back as the field "mapping", it reads them the same way.</summary>
    public required Mapping Mapping { get; init; }

    /// <summary>Each sheet's first rows.</summary>
    public required IReadOnlyList<SheetPreview> Preview { get; init; }

    public static ImportResult Of(ImportedData data)
    {
        var writer = new Writer();
        var request = new ImportedRequest
        {
            Teams = [.. data.Teams.Select(writer.Write)],
            Participants = [.. data.Participants.Select(writer.Write)],
            Caps = data.Caps.Count == 0 ? null : [.. data.Caps.Select(writer.Write)],
            Linked =
                data.Links.Count == 0
                    ? null
                    : [.. data.Links.Select(link => new LinkInput { Participants = link.Participants, Choices = link.Choices })],
            Allocation = data.Allocation,
        };
        return new ImportResult
        {
            Instance = request,
            Files = data.Files,
            Warnings = data.Warnings,
            Mapping = data.View.Mapping,
            Preview = data.View.Preview,
        };
    }

    /// <summary>Leaves out whatever says nothing.</summary>
    private sealed class Writer
    {
        // Every team may have the same shared ranking.
        private (object? Source, Tier[]? Tiers) last;

        public TeamInput Write(Team team) =>
            new()
            {
                Id = team.Id,
                Name = team.Name,
                Quota = team.Quota,
                Preferences = Tiers(team.Preferences),
                Minimum = team.Minimum,
                Optional = team.Optional ? true : null,
                Reserves = team.Reserves?.Select(reserve => new ReserveInput { Tag = reserve.Tag, Seats = reserve.Seats }).ToArray(),
            };

        public ParticipantInput Write(Participant person) =>
            new()
            {
                Id = person.Id,
                Name = person.Name,
                Preferences = Tiers(person.Preferences),
                Tags = person.Tags,
                Pinned = person.Pinned,
                Current = person.Current,
                Late = person.Late ? true : null,
            };

        public CapInput Write(Cap cap) =>
            new()
            {
                Id = cap.Id,
                Name = cap.Name,
                Teams = cap.Teams,
                Quota = cap.Quota,
                Preferences = Tiers(cap.Preferences),
                Sharing = cap.Sharing == CapSharing.ByRanking ? null : cap.Sharing,
            };

        private Tier[]? Tiers(IReadOnlyList<IReadOnlyList<string?>>? list) =>
            (last = ReferenceEquals(list, last.Source) ? last : (list, list?.Select(ids => new Tier(ids)).ToArray())).Tiers;
    }
}
