//! The header variables.

use anyhow::Result;

use super::Reader;
use crate::entity::Retained;
use crate::entity::fonts::Fonts;
use crate::formats::CodePage;
use crate::formats::dxf::groups::Group;
use crate::formats::dxf::record::Record;
use crate::formats::dxf::vocabulary::{RETAINED_HEADER, UNITS};
use crate::text::excerpt;

/// The settings that say how a drawing looks or is measured, and that Release 12 has. The others
/// are the state of an editing session, or are worked out afresh.
const RETAINED_VARIABLES: &str = "\
    INSBASE LIMMIN LIMMAX PLIMMIN PLIMMAX FILLMODE MIRRTEXT ATTMODE TEXTSIZE TRACEWID LUNITS LUPREC \
    AUNITS AUPREC ANGBASE ANGDIR PDMODE PDSIZE SPLFRAME SPLINETYPE SPLINESEGS UNITMODE TILEMODE \
    PSLTSCALE USERI1 USERI2 USERI3 USERI4 USERI5 USERR1 USERR2 USERR3 USERR4 USERR5 DIMSCALE DIMASZ \
    DIMEXO DIMDLI DIMRND DIMDLE DIMEXE DIMTP DIMTM DIMTXT DIMCEN DIMTSZ DIMTOL DIMLIM DIMTIH DIMTOH \
    DIMSE1 DIMSE2 DIMTAD DIMZIN DIMPOST DIMAPOST DIMALT DIMALTD DIMALTF DIMLFAC DIMTOFL DIMTVP \
    DIMTIX DIMSOXD DIMCLRD DIMCLRE DIMCLRT DIMTFAC DIMGAP";

impl<'a> Reader<'a> {
    /// The variables are groups of the SECTION record, each after a group 9 with its name.
    pub(super) fn header(&mut self, section: &Record<'a>) -> Result<()> {
        for variable in section.groups.chunk_by(|_, next| next.code != 9) {
            if let [Group { code: 9, value }, values @ ..] = variable {
                let name =
                    String::from_utf8_lossy(value.bytes().unwrap_or_default()).to_uppercase();
                self.variable(name.trim().trim_start_matches('$'), values)?;
            }
        }
        Ok(())
    }

    fn variable(&mut self, name: &str, values: &[Group<'a>]) -> Result<()> {
        let Some(first) = values.first().map(|group| group.value) else { return Ok(()) };
        let text = String::from_utf8_lossy(first.bytes().unwrap_or_default()).trim().to_uppercase();
        match name {
            "ACADVER" => self.release(&text),
            "DWGCODEPAGE" if self.code_page.is_none() => match CodePage::named(&text) {
                Ok(page) => self.code_page = Some(page),
                Err(_) if matches!(text.as_str(), "" | "UNDEFINED") => {}
                Err(_) => self.report.repaired("unknown code pages, passed over", excerpt(&text)),
            },
            "INSUNITS" => self.units(first.integer().unwrap_or(0))?,
            "LTSCALE" => {
                self.common.modals.font_scale =
                    first.real().filter(|scale| *scale > 0.0).unwrap_or(1.0)
            }
            _ if RETAINED_VARIABLES.split(' ').any(|retained| retained == name) => {
                let retained = Retained(self.subattributes(values));
                self.common.put_record(&format!("{RETAINED_HEADER}${name}"), &retained)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn release(&mut self, version: &str) {
        let number: u32 = version.trim_start_matches("AC").parse().unwrap_or(0);
        self.is_later_release = number > 1009;
        // From AutoCAD 2007 on, whatever code page the header goes on to name.
        if number >= 1021 && !self.is_page_settled {
            self.code_page = Some(CodePage::UTF_8);
        }
    }

    fn units(&mut self, number: i64) -> Result<()> {
        let units = UNITS.iter().find(|(known, _)| *known == number).map(|(_, units)| *units);
        if units.is_none() && number != 0 {
            self.report.repaired(
                "units that ddn does not have, left unstated",
                format!("$INSUNITS {number}"),
            );
        }
        self.common.modals.units = units;
        self.fonts = Fonts::of(&self.common)?;
        Ok(())
    }
}
