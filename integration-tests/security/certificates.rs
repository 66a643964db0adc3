//! Authorities and certificates, made afresh for each test.

use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair};

use crate::harness::*;

pub struct Authority {
    issuer: CertifiedIssuer<'static, KeyPair>,
    folder: Muster,
    pub file: String,
}

impl Authority {
    pub fn new() -> Self {
        let mut params = CertificateParams::default();
        params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
        params.distinguished_name.push(DnType::CommonName, format!("authority {}", next_port()));
        let (issuer, folder) = (
            CertifiedIssuer::self_signed(params, KeyPair::generate().unwrap()).unwrap(),
            Muster::at(String::new()),
        );
        Self { file: folder.file("ca.pem", issuer.pem()), issuer, folder }
    }

    /// The files of a certificate for a name and the loopback address, and of its key.
    pub fn issue(&self, name: &str, seconds: u64) -> [String; 2] {
        let (mut params, key) = (
            CertificateParams::new([name.to_owned(), "127.0.0.1".to_owned()]).unwrap(),
            KeyPair::generate().unwrap(),
        );
        params.not_after = (std::time::SystemTime::now() + std::time::Duration::from_secs(seconds)).into();
        let certificate = params.signed_by(&key, &self.issuer).unwrap();
        [
            self.folder.file(&format!("{name}.pem"), certificate.pem()),
            self.folder.file(&format!("{name}.key"), key.serialize_pem()),
        ]
    }
}
