FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source

# The project files come first, so that restored packages stay cached while the code changes.
COPY global.json Directory.Build.props Directory.Build.targets Directory.Packages.props .editorconfig ./
COPY src/MatchingService.Core/MatchingService.Core.csproj src/MatchingService.Core/
COPY src/MatchingService.BestFit/MatchingService.BestFit.csproj src/MatchingService.BestFit/
COPY src/MatchingService.Tables/MatchingService.Tables.csproj src/MatchingService.Tables/
COPY src/MatchingService.Api/MatchingService.Api.csproj src/MatchingService.Api/
RUN dotnet restore src/MatchingService.Api --use-current-runtime
COPY samples/ samples/
COPY src/ src/
RUN dotnet publish src/MatchingService.Api --no-restore --use-current-runtime --configuration Release --output published -p:UseAppHost=false && mkdir empty

FROM mcr.microsoft.com/dotnet/aspnet:10.0
WORKDIR /app
COPY --from=build /source/published/ ./

# 1654 is the base image's own unprivileged user. A new volume takes its owner from this folder.
COPY --from=build --chown=1654:1654 /source/empty/ /data/
USER 1654
ENV ASPNETCORE_HTTP_PORTS=8080 Storage__Directory=/data DOTNET_EnableDiagnostics=0
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=8s --start-period=30s CMD ["dotnet", "MatchingService.Api.dll", "health", "http://127.0.0.1:8080"]
ENTRYPOINT ["dotnet", "MatchingService.Api.dll"]
