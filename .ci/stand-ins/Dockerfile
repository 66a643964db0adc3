# Each stage takes the arguments and variables of its public image, as far as Muster uses them.

FROM muster-stand-in/base:1 AS postgres
RUN ln -s /usr/lib/postgresql/*/bin /opt/postgresql \
    && install -d -m 1777 /var/lib/postgresql/data /var/run/postgresql
ENV PATH=/opt/postgresql:/usr/bin:/bin PGDATA=/var/lib/postgresql/data/pgdata
COPY postgres-entrypoint /
VOLUME /var/lib/postgresql/data
USER postgres
STOPSIGNAL SIGINT
ENTRYPOINT ["/postgres-entrypoint"]
CMD ["postgres"]

FROM muster-stand-in/base:1 AS nats
COPY nats-server /usr/bin/
ENTRYPOINT ["/usr/bin/nats-server"]

FROM muster-stand-in/base:1 AS nginx
CMD ["/usr/sbin/nginx", "-g", "daemon off;"]
