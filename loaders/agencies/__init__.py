"""Tables of the UN, WHO, the World Bank and Our World in Data."""
