//! The access file: tokens by their digests and certificates by their names, each with its roles.

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use jiff::Timestamp;
use muster_api::reference;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use toml_edit::{DocumentMut, Item, Table};

use crate::watched::Watched;
use crate::{Caller, Roles};

#[derive(Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct AccessFile {
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub token: BTreeMap<String, Grant>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub certificate: BTreeMap<String, Grant>,
}

#[derive(Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Grant {
    /// Of a token.
    pub sha256: Option<String>,
    pub roles: Vec<String>,
    pub expires: Option<String>,
}

/// A token has 256 random bits, so a plain hash cannot be searched.
pub fn digest(token: &str) -> String {
    Sha256::digest(token)
        .as_chunks()
        .0
        .iter()
        .map(|half| format!("{:032x}", u128::from_be_bytes(*half)))
        .collect()
}

impl AccessFile {
    fn parse(content: &[u8]) -> Result<Self> {
        ensure!(std::str::from_utf8(content).is_ok(), "it has to be saved as UTF-8");
        // The parser's own message quotes the line, where a token may have been pasted by mistake.
        toml::from_slice(content).map_err(|error| {
            let before = &content[..error.span().map_or(0, |span| span.start.min(content.len()))];
            anyhow!("line {} is not valid", before.split(|byte| *byte == b'\n').count())
        })
    }

    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&fs::read(path).with_context(|| format!("cannot read {}", path.display()))?)
            .with_context(|| format!("cannot use {}", path.display()))
    }

    /// Changes the file's tokens, or makes it. A server never sees it half written, and editors take turns.
    pub fn edit<T>(path: &Path, change: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let unwritable = || format!("cannot write {}", path.display());
        let turn = fs::create_dir_all(folder).and_then(|()| File::open(folder)).with_context(unwritable)?;
        turn.lock().with_context(unwritable)?;
        let before = path.metadata().ok();
        let mut file = if before.is_some() { Self::read(path)? } else { Self::default() };
        let text = if before.is_some() { fs::read_to_string(path)? } else { String::new() };
        let result = change(&mut file)?;
        Index::of(&file)?;
        let write = || -> Result<()> {
            let mut new = tempfile::NamedTempFile::new_in(folder)?;
            new.write_all(file.written_over(&text)?.as_bytes())?;
            // It holds no secret, and the server may run as another user.
            new.as_file().set_permissions(
                before.as_ref().map_or(PermissionsExt::from_mode(0o644), fs::Metadata::permissions),
            )?;
            before.iter().for_each(|before| {
                drop(std::os::unix::fs::fchown(new.as_file(), Some(before.uid()), Some(before.gid())))
            });
            new.as_file().sync_all()?;
            new.persist(path)?;
            Ok(turn.sync_all()?)
        };
        write().with_context(unwritable).map(|()| result)
    }

    /// `text` with these tokens in place of its own. Its comments and layout stay.
    fn written_over(&self, text: &str) -> Result<String> {
        let (mut document, mut new): (DocumentMut, DocumentMut) =
            (text.parse()?, toml::to_string(self)?.parse()?);
        let mut none = Table::new();
        none.set_implicit(true);
        let tokens = document.entry("token").or_insert(none.into());
        let tokens = tokens.as_table_like_mut().context("token is not a table")?;
        let old = Self::parse(text.as_bytes())?.token;
        for name in old.keys().filter(|name| !self.token.contains_key(*name)) {
            tokens.remove(name);
        }
        for (name, _) in self.token.iter().filter(|(name, grant)| old.get(*name) != Some(grant)) {
            let fields = std::mem::take(&mut new["token"][name]).into_table().unwrap_or_default();
            let mut grant = tokens.get(name).and_then(Item::as_table).cloned().unwrap_or_default();
            grant.clear();
            grant.extend(fields);
            tokens.insert(name, grant.into());
        }
        Ok(document.to_string())
    }

    /// Returns the token, which is kept nowhere.
    pub fn create_token(&mut self, name: String, roles: Vec<String>, expires: Option<Timestamp>) -> String {
        let token = format!("muster_{}", BASE64_URL_SAFE_NO_PAD.encode(rand::random::<[u8; 32]>()));
        self.token.insert(
            name,
            Grant { sha256: Some(digest(&token)), roles, expires: expires.map(|time| time.to_string()) },
        );
        token
    }
}

pub type Granted = (Caller, Option<Timestamp>);

/// The file, as requests look things up in it.
pub struct Index {
    pub tokens: HashMap<String, Granted>,
    pub certificates: HashMap<String, Granted>,
}

impl Index {
    pub fn watch(path: PathBuf) -> Result<Watched<Self>> {
        let unusable = format!("cannot use {}", path.display());
        Watched::new(vec![path], move |contents| {
            AccessFile::parse(&contents[0]).and_then(|file| Self::of(&file)).context(unusable.clone())
        })
        .context("--access-file; `muster token create` makes one")
    }

    fn of(file: &AccessFile) -> Result<Self> {
        let granted = |kind: &str, name: &str, grant: &Grant| -> Result<Granted> {
            reference::key(name).map_err(|error| anyhow!("a {kind}'s name {error}"))?;
            let roles =
                grant.roles.iter().try_fold(Roles::NONE, |all, role| role.parse().map(|role| all.and(role)));
            let roles = roles.map_err(|why: String| anyhow!("{kind} {name}: {why}"))?;
            let expires = grant
                .expires
                .as_deref()
                .map(str::parse)
                .transpose()
                .with_context(|| format!("{kind} {name}: expires"))?;
            Ok((Caller { name: format!("{kind}:{name}").into(), roles }, expires))
        };
        let token = |(name, grant): (&String, &Grant)| {
            let digest = grant.sha256.as_deref().unwrap_or_default().to_ascii_lowercase();
            ensure!(
                digest.len() == 64 && digest.bytes().all(|byte| byte.is_ascii_hexdigit()),
                "token {name}: sha256 takes 64 hexadecimal digits"
            );
            Ok((digest, granted("token", name, grant)?))
        };
        let certificate = |(name, grant): (&String, &Grant)| {
            let is_uri = name.contains(':');
            Ok((
                if is_uri { name.clone() } else { name.to_ascii_lowercase() },
                granted("certificate", name, grant)?,
            ))
        };
        Ok(Self {
            tokens: file.token.iter().map(token).collect::<Result<_>>()?,
            certificates: file.certificate.iter().map(certificate).collect::<Result<_>>()?,
        })
    }
}
