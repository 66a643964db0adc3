//! The bus of the cluster form: one JetStream stream, with a subject for each service.

use std::path::PathBuf;
use std::time::Duration;

use async_nats::jetstream::context::PublishErrorKind;
use async_nats::jetstream::message::PublishMessage;
use async_nats::jetstream::stream::{self, LastRawMessageErrorKind};
use async_nats::{Client, ConnectOptions, Event, ServerAddr, connection, jetstream};
use async_trait::async_trait;
use bytes::Bytes;
use futures_util::StreamExt;
use futures_util::stream::BoxStream;
use muster_api::Service;
use percent_encoding::percent_decode_str;

use crate::{Bus, BusError, CloudEvent, Sequence};

/// What a subscription holds for a slow reader. Beyond it, the reader sees a gap and asks the owner.
const SUBSCRIPTION_MESSAGES: usize = 128;
const HEADER_BYTES: usize = 1024;
const PING_EVERY: Duration = Duration::from_secs(3);
const LONGEST_RECONNECT_PAUSE: Duration = Duration::from_secs(1);
const RETAINED_TIME: Duration = Duration::from_secs(7 * 24 * 3600);
const RETAINED_BYTES: i64 = 1 << 30;

#[derive(Clone)]
pub struct NatsConfig {
    /// One URL, or several with commas between.
    pub url: String,
    /// The first token of every subject, and in upper case the stream's name.
    pub prefix: String,
    /// For the URL's user, or else as a token.
    pub password: Option<String>,
    /// A file with a user's JWT and key.
    pub credentials: Option<PathBuf>,
    /// For a `tls://` URL: the authorities to trust, and a certificate to show with its key. They are
    /// read for each connection.
    pub ca: Option<PathBuf>,
    pub identity: Option<(PathBuf, PathBuf)>,
}

pub struct Nats {
    client: Client,
    jetstream: jetstream::Context,
    prefix: String,
}

impl Nats {
    /// Returns at once, and keeps trying to connect.
    pub async fn connect(
        NatsConfig { url, prefix, password, credentials, ca, identity }: NatsConfig,
    ) -> Result<Self, BusError> {
        if prefix.is_empty()
            || !prefix
                .bytes()
                .all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || b"-_".contains(&byte))
        {
            return Err("the prefix may have only lower-case letters, digits, - and _".into());
        }
        let servers = url
            .split(',')
            .map(|url| url.trim().parse())
            .collect::<Result<Vec<ServerAddr>, _>>()
            .map_err(|_| "the URL is not valid")?;
        let mut options = ConnectOptions::new()
            .name("muster")
            .event_callback(async |event| {
                if let Event::ClientError(_) | Event::ServerError(_) = event {
                    tracing::debug!(%event, "NATS reports a fault");
                }
            })
            .retry_on_initial_connect()
            .max_reconnects(None)
            .reconnect_delay_callback(|attempts| {
                (Duration::from_millis(100) * attempts.min(100) as u32).min(LONGEST_RECONNECT_PAUSE)
            })
            .ping_interval(PING_EVERY)
            .subscription_capacity(SUBSCRIPTION_MESSAGES);
        let decoded = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
        let user = servers.first().and_then(ServerAddr::username).map(decoded);
        options = match (user, password.or(servers.first().and_then(ServerAddr::password).map(decoded))) {
            (Some(user), Some(password)) => options.user_and_password(user, password),
            (Some(token), None) | (None, Some(token)) => options.token(token),
            (None, None) => options,
        };
        if let Some(path) = credentials {
            options = options
                .credentials_file(&path)
                .await
                .map_err(|error| format!("cannot use {}: {error}", path.display()))?;
        }
        if servers.iter().any(ServerAddr::tls_required) {
            // Also for the other servers that this one makes known.
            options = ca.into_iter().fold(options.require_tls(true), ConnectOptions::add_root_certificates);
            options = identity.into_iter().fold(options, |options, (certificate, key)| {
                options.add_client_certificate(certificate, key)
            });
        }
        let client = options.connect(servers).await?;
        Ok(Self { jetstream: jetstream::new(client.clone()), client, prefix })
    }

    fn subject(&self, source: Service) -> String {
        format!("{}.{}.log", self.prefix, source.name())
    }

    /// The client would queue a request until it reconnects. Failing at once is more use.
    fn check_connected(&self) -> Result<(), BusError> {
        if self.client.connection_state() == connection::State::Connected {
            Ok(())
        } else {
            Err("NATS is not connected".into())
        }
    }
}

#[async_trait]
impl Bus for Nats {
    fn is_shared(&self) -> bool {
        true
    }

    async fn last(&self, source: Service) -> Result<Option<(String, Sequence)>, BusError> {
        self.check_connected()?;
        // A stream that exists is left as its operator has set it.
        let config = stream::Config {
            name: self.prefix.to_uppercase(),
            subjects: vec![format!("{}.*.log", self.prefix)],
            max_age: RETAINED_TIME,
            max_bytes: RETAINED_BYTES,
            ..Default::default()
        };
        match self
            .jetstream
            .get_or_create_stream(config)
            .await?
            .get_last_raw_message_by_subject(&self.subject(source))
            .await
        {
            Ok(last) => Ok(Some((
                last.headers.get("ce-id").map(ToString::to_string).unwrap_or_default(),
                last.sequence,
            ))),
            Err(error) if error.kind() == LastRawMessageErrorKind::NoMessageFound => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    async fn publish(&self, event: CloudEvent<'_>, after: Sequence) -> Result<Option<Sequence>, BusError> {
        self.check_connected()?;
        let data = event.data(self.client.max_payload().saturating_sub(HEADER_BYTES));
        let message = PublishMessage::build().payload(data).expected_last_subject_sequence(after);
        let message = event
            .attributes()
            .into_iter()
            .fold(message, |message, (name, value)| message.header(format!("ce-{name}").as_str(), value));
        match self.jetstream.send_publish(self.subject(event.source), message).await?.await {
            Ok(ack) => Ok(Some(ack.sequence)),
            Err(error) if error.kind() == PublishErrorKind::WrongLastSequence => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    /// A plain subscription: a consumer keeps its place in its own database, not in the broker.
    async fn subscribe(&self, source: Service) -> Result<BoxStream<'static, Bytes>, BusError> {
        Ok(self.client.subscribe(self.subject(source)).await?.map(|message| message.payload).boxed())
    }
}
