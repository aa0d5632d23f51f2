"""Seeded generators: one for each paper's experiments, and a large dock. All their data is made up."""

from sample_data.generators.fresh_produce import FRESH_PRODUCE_SIZES, fresh_produce
from sample_data.generators.large import large_dock
from sample_data.generators.moving import MOVING_SHIPMENTS_SIZES, moving_shipments
from sample_data.generators.perishable import PERISHABLES_SIZES, perishables
from sample_data.generators.plant import PLANT_TO_RETAIL_SIZES, plant_to_retail
from sample_data.generators.splitting import SPLIT_ORDERS_SIZES, split_orders

# By the sample of the same paper: its generator, and the arguments for each size that the paper ran.
DESIGNS = {
    "tehran": (fresh_produce, FRESH_PRODUCE_SIZES),
    "houston": (split_orders, SPLIT_ORDERS_SIZES),
    "alborz": (perishables, PERISHABLES_SIZES),
    "plant_to_retail": (plant_to_retail, PLANT_TO_RETAIL_SIZES),
    "moving_shipments": (moving_shipments, MOVING_SHIPMENTS_SIZES),
}

__all__ = [
    "DESIGNS",
    "fresh_produce",
    "large_dock",
    "moving_shipments",
    "perishables",
    "plant_to_retail",
    "split_orders",
]
