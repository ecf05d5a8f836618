namespace QcdMdp;

/// <summary>Why a transition whose figures are all within the model still cannot have happened.</summary>
internal enum Impossibility
{
    None,
    StockAppeared,
    DemandBelowSales,
    NoRegimeAllowsIt,
    ActionForbidden,
}
