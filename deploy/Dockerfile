# Build from the repository's root: docker build -f deploy/Dockerfile .
# The runtime image needs a glibc at least as new as the builder's.
ARG RUST_IMAGE=rust:1.95-bookworm
ARG RUNTIME_IMAGE=debian:bookworm-slim

FROM ${RUST_IMAGE} AS build
WORKDIR /src
COPY . .
# A context that is only a built `muster` is packaged as it is.
RUN if [ ! -f muster ]; then \
      cargo build --release --locked --package muster && cp target/release/muster . ; \
    fi

FROM ${RUNTIME_IMAGE}
COPY --from=build /src/muster /usr/local/bin/muster
RUN install -d -o 65532 -g 65532 /data
USER 65532:65532
ENV MUSTER_LISTEN=0.0.0.0:7410 MUSTER_DATA=/data
EXPOSE 7410
ENTRYPOINT ["/usr/local/bin/muster"]
CMD ["serve"]
