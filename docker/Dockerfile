# From the top of the checkout: docker build -f docker/Dockerfile -t tetherd .
FROM debian:12-slim AS build
RUN apt-get update && apt-get install -y --no-install-recommends make
WORKDIR /src
COPY Makefile ./
COPY include include
COPY src/packaging src/packaging
# Its own layer, so that a change to the sources does not fetch the compiler again.
RUN make setup
COPY . .
RUN make deb

FROM debian:12-slim
COPY --from=build /src/build/tetherd_*.deb /tmp/
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl /tmp/tetherd_*.deb \
    && rm -rf /tmp/*.deb /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home tetherd \
    && install -d -o tetherd -g tetherd /data
ENV TETHERD_HOST=0.0.0.0 TETHERD_PORT=8080 TETHERD_DATA_DIR=/data
USER 10001:10001
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=3s \
    CMD curl --fail --silent --noproxy '*' "http://127.0.0.1:$TETHERD_PORT/healthz" || exit 1
ENTRYPOINT ["tetherd"]
