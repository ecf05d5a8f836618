namespace QcdMdp.Logs.Words;

/// <summary>What a word in a header or a cell may mean. The folder Languages has the words of each.</summary>
internal enum Term
{
    // Items, sales and dates.
    Product, // What was sold.
    VagueProduct, // The words among those that as often head a document's number or a remark.
    Variant, // Which of a product's forms was sold.
    Site, // Where it was sold or kept.
    PossibleSite, // What may be that. It never joins the key unasked.
    Code, // Marks an identifier, as in "product code".
    DisplayName, // Marks a name for people, as in "product name".
    Group, // What many items or sites have in common, and so cannot name one.
    SingleSale, // What belongs to a single sale: its document, customer or payment.
    Document, // An order or another document. Over values that do not come back, it is the document's number.
    Booking, // Other records of a sale, beside those of Document.
    Customer, // Who bought. The cells of such a column are never shown, and are no item.
    Supplier, // Who is bought from.
    PurchaseOrder, // An order to a supplier.
    Payment, // How a sale was paid.
    Remark, // Circumstances of a row, which are neither its item nor its quantity.
    Date, // A date or a time.
    SecondaryDate, // Marks a date that is not the day of the sale.
    InvoiceDate, // Marks the day on which it was charged, which is the next best.
    PrimaryDate, // Marks the day of the sale among several dates.
    Year, // A year.
    Month, // A month.
    Week, // A week.
    Day, // A day of the month.
    Quarter, // A quarter of the year.
    Step, // A running number, which is never read as a date however large it is.
    PeriodPrefix, // What stands before the number in headers such as W0, d_1 and Period 3.
    NotAnItem, // Columns that stand beside the items of a wide table.
    Total, // Whole labels of totals and subtotals, among them those of Excel's pivot tables.
    Excluding, // Starts the part of a header that says what is left out, as in "Units sold excl. returns".

    // Quantities.
    NotUnits, // Money, statistics and plans.
    Price, // What one unit costs.
    Money, // A price, or a sum of money.
    Amount, // Whole words for what a customer pays, for one unit or for a row.
    AmountQualifier, // Words that may stand beside those, as in "Net line total (EUR)".
    Refunded, // Marks a quantity as one that was paid back.
    Net, // Marks a quantity from which cancellations have already been taken.
    Measure, // A weight or a volume, which is the quantity only where nothing is counted.
    Pack, // A pack, or the units in one.
    Qualifier, // Marks a quantity as a part of the plain one, or as the same in other packs.
    Items, // Whole headers that may count a sale's units, though they name a product.
    Bought, // The words for what was received that a seller also uses for what its customers got.
    Value, // Mostly money, though "amount sold" is units.
    Units, // A count of units.
    Sold, // Sold, issued or demanded.
    Takings, // Sales, which may be in units or in money.
    Circumstance, // Turns a word for selling into who, where or how, as in "Distribution channel".
    People, // Neither goods nor a site, as in "Guest count" and "Store manager".
    Cumulative, // Marks a figure as a sum over many periods.
    NotActual, // Marks a figure as that of an earlier period, of a plan or of somebody else, or as not sold.
    Filler, // Whole words that leave a header's meaning as it is, as in "Total number of units sold".
    Opening, // The start of a period.
    Closing, // Its end.
    Adjustment, // A correction of stock.
    Loss, // Stock that was thrown away or lost.
    Received, // Units that came in.
    StockLevel, // Stock, at no stated time.
    Ordered, // Units ordered.
    Negative, // Marks an adjustment as one that takes stock away.
    InStock, // A whole header that says yes where the item could be had.
    OutOfStock, // One that says yes where it could not.
    DaysOutOfStock, // One that counts the days on which it could not.
    ShopClosed, // One that says yes where nobody could buy.
    ShopOpen, // One that says no there.

    // Kinds of row.
    Status, // Heads the state of an order.
    OtherStatus, // In a header, shows that the status is that of something other than the sale.
    OtherParty, // The same, unless the header goes on to name a document, as in "Tax invoice status".
    Cancelled, // Heads a column that is filled, or true, where a row was cancelled.
    Returned, // Heads a column that is true where goods came back.
    NoSaleFlag, // Whole headers of a yes or no, where yes is no sale.
    NoSaleStatus, // An order that never became a sale, or is one no longer.
    Partly, // Takes the force out of a status, as in "partially refunded".
    Not, // Does so too, as in "not cancelled".
    SaleStatus, // The status of an order that stands.
    Removed, // Other ways to undo a row, beside Cancelled.
    MarkDetail, // Shows that the column says why a row was undone, or by whom, or just that it was.
    Nothing, // What is written for no reason, beside a blank and a no.
    Confirmation, // Whole headers of a yes or no, where no may be a sale that did not happen.
    OtherKindOfRow, // Whole headers of a yes or no, without any "is" or "flag", where yes may be no sale.
    Offer, // A quote, an estimate or a pro forma invoice.
    PurchaseDocument, // ACCPAY is Xero's code for a supplier's bill, and in_invoice is Odoo's.
    Bill, // A whole value for a bill, which may be anybody's.
    SaleDocument, // A whole value for the document of a sale.
    BeforeInvoice, // An order or a delivery note.
    SalePrefix, // The letters before the number of a sale.
    CreditPrefix, // Those before that of a credit note.
    NoSalePrefix, // Those before that of a quote or a purchase.
    Movement, // Heads a column that can only be the type of a movement.
    Type, // Heads a column that may be.
    PlainType, // Whole headers that say "type" and do not say of what.
    From, // Heads the place that goods left.
    To, // Heads the place that they went to.
    CustomerPlace, // A whole part of a location's path, as in Partners/Customers.
    OtherPlace, // A place that is no customer.
    SupplierSide, // Marks a movement as one between us and a supplier.
    Outward, // A whole value for goods out. Such words are parts of many phrases, such as "take out".
    Inward, // A whole value for goods in.
    InternalMove, // A transfer, a count, scrap or anything else that is neither bought nor sold.
    ReversalMove, // A movement that undoes another.
    ReturnMove, // Goods that came back.
    SaleMove, // Goods that were sold or issued.
    PurchaseMove, // Goods that were bought.
    ReceiptMove, // Goods that came in.
    DeliveryMove, // Goods that were delivered, to either side.
    InvoiceMove, // A sale, named by its document.
    Version, // Heads a column of such words.
    Actual, // What happened, beside a plan.
    Plan, // A budget, a plan or a forecast.
    VersionFiller, // Words that may stand beside either, as in "Actual sales" and "Rolling forecast FY24 v2".
    Trial, // A whole value for a row that was only a trial.
    SellingSide, // A whole value for the selling side of the books.
    BuyingSide, // A whole value for the buying side.
    Debit, // One side of an account.
    Credit, // Its other side.
    BothWays, // Whole headers of a column that names each row's way, by a letter or two.
    Way, // The letters under them.
    OtherEvent, // In the header of the date or the quantity. A bare "count" may be of what was sold.

    // Stock lists and purchases.
    SurelyOnHand, // A whole header that can only be the stock on hand.
    Stock, // What may be.
    Place, // Where within a site some stock lies, or which lot it is.
    CountedStock, // A whole header of counted stock.
    NotOnShelf, // Stock that is only a target, is not on the shelf, or is counted in money or in days.
    OrderDay, // A whole header of the weekdays on which orders are placed.
    Replaces, // One of the item that this one succeeds.
    UnitCost, // One of what a unit costs to buy.
    MinimumValue, // One of the least that an order may be worth.
    Currency, // May stand beside those two.
    SupplierQualifier, // May stand beside the word for a supplier, as in "Preferred vendor name".
    Unsellable, // Stock that cannot be sold, and that may or may not be counted as on hand.
    Coming, // Units that are on order.
    InDays, // Marks a time as one in days.
    InWeeks, // Marks it as one in weeks.
    NoPlainTime, // Marks it as no plain calendar time.
    Promised, // Stock that is committed to customers.
    AlreadyNet, // Stock from which that has been taken.
    StockMoney, // Marks a stock figure as money.
    Expiry, // Marks the day on which stock expires.
    Arrival, // Marks the day on which an order is due.
    PastDate, // Marks a day as that of the last time.
    Live, // A whole header that says yes for an item that is still ordered.
    Ended, // An item that is ordered no more.
    PlannedDate, // Marks the day on which a purchase should come.
    Arrived, // Marks the day on which it came, or the units that did.
    DeliveryDate, // Marks a day that may be either.
    Placed, // Marks the day on which it was ordered.
    Outstanding, // Marks the units that are still open.
    StillToCome, // Turns units received into those that are not yet.
    PurchasedUnits, // The units of a purchase line.
    NotPurchasedUnits, // Its other figures.
    NotSent, // The status of a purchase that the supplier has not had.
    OpenPurchase, // That of one whose goods are awaited.
    ClosedPurchase, // That of one whose goods have come.
    PaymentStatus, // A status that is about money, and says nothing of goods.
    UnitOfMeasure, // Anywhere in the header of a column of text.
    OtherKindOfUnit, // A "business unit" is a place, and a "stock keeping unit" an item.

    // The spellings of one unit of measure each.
    Piece,
    Kilogram,
    Gram,
    Litre,
    Millilitre,
    Pound,
    Ounce,
    Metre,
    Dozen,
    Box,
    Case,
    Carton,
    Packet,
    Pallet,
}
