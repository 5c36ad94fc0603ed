# From the top of the tree:  docker build -f deploy/docker/Dockerfile -t hyperfast:1.3.0 .
FROM debian:12-slim AS build
COPY deploy/install-packages deploy/packages.txt /source/deploy/
RUN /source/deploy/install-packages build package
COPY . /source
RUN /source/deploy/build-deb /packages

FROM debian:12-slim
COPY --from=build /packages/hyperfast_*.deb /tmp/
# A fixed user id, so that volumes can be given to it. The certificates are for following a store.
RUN useradd --uid 7470 --user-group --no-create-home --shell /usr/sbin/nologin hyperfast \
    && apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates /tmp/hyperfast_*.deb \
    && rm -rf /tmp/hyperfast_*.deb /var/lib/apt/lists/*
USER 7470:7470
VOLUME /var/lib/hyperfast
EXPOSE 7470
HEALTHCHECK CMD ["hyperfastctl", "--timeout", "5", "health"]
# A container's own loopback is out of reach. Choose who may connect when publishing the port.
CMD ["hyperfastd", "--config", "/etc/hyperfast/hyperfastd.json", "--listen", "0.0.0.0:7470"]
