return await MatchingService.Api.Hosting.Commands.RunAsync(args);
