-- One row per figure at Tier 3: the share of national production that reports cover, and the factors of the rest.
with reported as (
    -- One row per reported parcel and pollutant. For PAH4, the report of any PAH covers it.
    select
        year,
        nfr,
        pollutant,
        facility_id,
        max(activity_t) as activity_t
    from final_terms
    where report_g is not null and is_national and not is_combustion
    group by year, nfr, pollutant, parcel, facility_id
),

covered as (
    -- One row per figure.
    select
        year,
        nfr,
        pollutant,
        sum(activity_t order by activity_t) as covered_t,
        count(distinct facility_id) as plants
    from reported
    group by all
),

produced as (
    -- One row per year and category that produced something.
    select
        year,
        nfr,
        sum(national_t order by process) as national_t
    from national_amounts
    where national_t > 0
    group by all
),

figures as (
    -- One row per figure with a report.
    select
        year,
        nfr,
        pollutant,
        coalesce(nullif(joined(if(covers = 'rest', 'estimate', remainder_method), '+'), ''), 'none')
            as remainder_method,
        bool_or(covers = 'rest') as has_rest,
        count(distinct facility_id) filter (where kind = 'report') as reporting_plants,
        bool_or(is_confidential) as is_confidential
    from contributions
    group by all
    having reporting_plants > 0
),

operating as (
    -- One row per year and category.
    select
        year,
        nfr,
        count(distinct facility_id) as plants
    from plant_parts
    group by all
)

select
    figures.* exclude (has_rest),
    case
        -- Beside an estimate of the rest, the production of a reporting plant need not be known.
        when figures.has_rest and coalesce(covered.plants, 0) < figures.reporting_plants then null
        when produced.national_t is not null then least(coalesce(covered.covered_t, 0) / produced.national_t, 1)
        when figures.reporting_plants = operating.plants then 1
    end as coverage
from figures
left join operating using (year, nfr)
left join produced using (year, nfr)
left join covered using (year, nfr, pollutant)
