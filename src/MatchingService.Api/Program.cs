using MatchingService.Api.Hosting;

var app = ServiceHost.Build(args);
await app.RunAsync();
