//! A sensor's packet goes through all five languages.

use pentoxide_macros::{air, bestpl, circle, lang, pagan};

fn main() -> Result<(), pentoxide_runtime::Error> {
    let packet = 0x5_03c_u32;
    let fields = lang! { |packet: u16| let sensor, radius = u4 | shr | (packet, 12), u12 | packet; }?;
    let (sensor, radius) = (fields.sensor, fields.radius);

    let settings = air! { |sensor| {name : (sensor < 8) test _["tank"] : _["pipe"], height : sensor * 20} }?;
    let (name, height) = (String::try_from(settings.field("name")?)?, u32::try_from(settings.field("height")?)?);

    let exact = circle! { |radius, height| (S); (Volume) := (radius) * (radius) / 1 * (height) / 1; (S) := 0 }?
        .get("Volume")?;
    let multiple = u64::try_from(exact.clone())?;
    let litres = f64::try_from(bestpl! { |multiple| (* multiple 3.14159265 0.001) }?)?;

    let (exact, litres) = (exact.to_string(), litres.round() as i32);
    pagan! { |name, exact, litres| println("The ", name, " holds ", exact, " cm³, or about ", litres, " litres.") }?;
    Ok(())
}
