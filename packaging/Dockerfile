# From the top of a clone: docker build -f packaging/Dockerfile -t stet .
# docs/guides/server.md shows how to run it.
FROM golang:1.26-bookworm AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN make build

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates git openssh-client tini tzdata \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 7420 --create-home --home-dir /var/lib/stet stet
COPY --from=build /src/bin/stet /usr/local/bin/stet
USER stet
WORKDIR /var/lib/stet
VOLUME /var/lib/stet
EXPOSE 7420
# tini reaps the processes that Git and hooks leave behind.
ENTRYPOINT ["tini", "--", "stet"]
CMD ["-C", "site", "serve", "--listen", "0.0.0.0:7420"]
