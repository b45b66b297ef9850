//! A typed configuration that Air computes. Its syntax is checked with the crate, and its shape when it is read.

use pentoxide_macros::air;
use pentoxide_runtime::air::{from_value, to_value};
use serde::{Deserialize, Serialize};

#[derive(Serialize)]
struct Machine {
    cores: u32,
    is_public: bool,
}

#[derive(Debug, Deserialize, Serialize)]
struct Server {
    name: String,
    ports: Vec<u16>,
    transport: Transport,
}

#[derive(Debug, Deserialize, Serialize)]
enum Transport {
    Plain,
    Tls { certificate: String },
}

fn main() -> Result<(), pentoxide_runtime::Error> {
    let machine = Machine { cores: 3, is_public: true };
    let value = air! { |machine|
        _ do _[
            _{cores : cores, is_public : is_public} represent machine,

            // One port for each core.
            _ports set [],
            cores iterate _core : _[_ports which (_ import .list.push) : 8000 + core],

            {
                name : "gateway",
                ports : ports,
                transport : is_public test _[_Tls : {certificate : "gateway.pem"}] : _[_Plain],
            }
        ]
    }?;
    let server: Server = from_value(value)?;
    println!("{server:?}\n{:#}", to_value(&server)?);
    Ok(())
}
